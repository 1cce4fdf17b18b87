using PipeLeak.Node.Board;

namespace PipeLeak.Node.Sensors;

/// <summary>
/// Records through a ring of three seconds until the pressure jumps, and then on to the capture's end. Between reads
/// it looks at one frame a millisecond, so DMA need hold only a few milliseconds.
/// </summary>
internal static class PressureWatch
{
    private const int RingSeconds = 3;
    private const int ReadFrames = Frames.Rate / 8, Stride = Frames.Rate / 1000;

    /// <summary>Leaves a capture at the buffer's start, and returns the whole seconds that passed before it.</summary>
    /// <param name="converter">Not yet started.</param>
    /// <param name="frames">With room for three seconds more than the capture.</param>
    /// <param name="count">The frames to capture: over three seconds' worth.</param>
    /// <param name="seconds">How long to watch, once the first two seconds of the ring are full.</param>
    /// <param name="threshold">In counts, either way.</param>
    /// <param name="triggered">False if the time ran out.</param>
    public static int Record(
        IConverter converter, PagedFrames frames, int count, int seconds, double threshold, out bool triggered)
    {
        int level = threshold < short.MaxValue ? (int)threshold : short.MaxValue;
        frames.Record(converter, 1);
        frames.Copy(0, count, 1);
        frames.Continue(converter, count + 1, ((RingSeconds - 1) * Frames.Rate) - 1);

        int passed = -1;
        triggered = false;
        while (!triggered && passed < seconds)
        {
            int slot = count + ((++passed + RingSeconds - 1) % RingSeconds * Frames.Rate);
            for (int first = slot; first < slot + Frames.Rate; first += ReadFrames)
            {
                frames.Continue(converter, first, ReadFrames);
                triggered = triggered || Reaches(frames.Window(first, ReadFrames), level);
            }
        }

        frames.Continue(converter, RingSeconds * Frames.Rate, count - (RingSeconds * Frames.Rate));
        for (int second = 0; second < RingSeconds; second++)
        {
            frames.Copy(count + ((passed + second) % RingSeconds * Frames.Rate), second * Frames.Rate, Frames.Rate);
        }

        return passed;
    }

    private static bool Reaches(byte[] frames, int level)
    {
        for (int at = 0; at < ReadFrames * Frames.Size; at += Stride * Frames.Size)
        {
            int sample = (short)(frames[at] | (frames[at + 1] << 8));
            if (sample >= level || sample <= -level)
            {
                return true;
            }
        }

        return false;
    }
}
