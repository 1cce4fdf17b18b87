using System;

namespace PipeLeak.Node.Board;

/// <summary>A capture, in pages: nanoCLR cannot make an array of over 786 KB, which is 12 s of frames.</summary>
internal sealed class PagedFrames
{
    /// <summary>The most frames in a <see cref="Window"/>: two seconds.</summary>
    public const int MaxWindow = 2 * Frames.Rate;

    private const int UsualPageFrames = 4096;

    private readonly byte[][] _pages;
    private readonly int _pageFrames;
    private readonly byte[] _window = new byte[MaxWindow * Frames.Size];

    public PagedFrames(int capacity)
    {
        _pageFrames = UsualPageFrames;
        _pages = new byte[(capacity + _pageFrames - 1) / _pageFrames][];
        for (int page = 0; page < _pages.Length; page++)
        {
            _pages[page] = new byte[_pageFrames * Frames.Size];
        }
    }

    /// <summary>Makes the one page of a short capture out of its array.</summary>
    public PagedFrames(byte[] frames)
    {
        _pageFrames = frames.Length / Frames.Size;
        _pages = new[] { frames };
    }

    /// <summary>Starts at once, and blocks until so many frames are in.</summary>
    public void Record(IConverter converter, int count)
    {
        int part = InPage(0, count);
        converter.Record(_pages[0], part);
        Continue(converter, part, count - part);
    }

    /// <summary>Blocks until the frames that follow the last ones read are in, from the given place on.</summary>
    public void Continue(IConverter converter, int first, int count)
    {
        for (int frame = first, end = first + count, part; frame < end; frame += part)
        {
            part = InPage(frame, end);
            converter.Continue(_pages[frame / _pageFrames], frame % _pageFrames, part);
        }
    }

    public int PulseAt(int frame) => Frames.PulseAt(_pages[frame / _pageFrames], frame % _pageFrames);

    /// <summary>So many frames from the first on, at the start of an array that the next call reuses.</summary>
    public byte[] Window(int first, int count)
    {
        for (int frame = first, end = first + count, part; frame < end; frame += part)
        {
            part = InPage(frame, end);
            int from = frame % _pageFrames * Frames.Size, to = (frame - first) * Frames.Size;
            Array.Copy(_pages[frame / _pageFrames], from, _window, to, part * Frames.Size);
        }

        return _window;
    }

    /// <summary>Copies at most a window's frames to another place.</summary>
    public void Copy(int source, int first, int count)
    {
        byte[] window = Window(source, count);
        for (int frame = first, end = first + count, part; frame < end; frame += part)
        {
            part = InPage(frame, end);
            int from = (frame - first) * Frames.Size, to = frame % _pageFrames * Frames.Size;
            Array.Copy(window, from, _pages[frame / _pageFrames], to, part * Frames.Size);
        }
    }

    /// <summary>How many of the frames [frame, end) share the first one's page.</summary>
    private int InPage(int frame, int end)
    {
        int room = _pageFrames - (frame % _pageFrames);
        return end - frame < room ? end - frame : room;
    }
}
