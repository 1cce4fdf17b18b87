using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// A record's samples, in pages of whole runs, since nanoCLR cannot make an array of over 786 KB. A page is allocated
/// once, when it is first needed.
/// </summary>
internal sealed class PagedSamples
{
    private const int UsualPageLength = 64 * SampleFormat.RunLength;

    private readonly float[]?[] _pages;
    private readonly int _pageLength;

    public PagedSamples(int capacity)
    {
        _pageLength = UsualPageLength;
        _pages = new float[(capacity + _pageLength - 1) / _pageLength][];
    }

    /// <summary>Makes the one page of a short record out of its array.</summary>
    public PagedSamples(float[] samples)
    {
        _pageLength = samples.Length;
        _pages = new[] { samples };
    }

    public float this[int sample] => _pages[sample / _pageLength]![sample % _pageLength];

    /// <summary>The page that holds a run, and where in it the run starts.</summary>
    public float[] PageOf(int run, out int from)
    {
        int first = run * SampleFormat.RunLength, page = first / _pageLength;
        from = first % _pageLength;
        if (_pages[page] == null)
        {
            _pages[page] = new float[_pageLength];
        }

        return _pages[page]!;
    }
}
