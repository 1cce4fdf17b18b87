using System;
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
    private const int SecondSize = Frames.Rate * Frames.Size;

    /// <summary>Leaves a capture at the buffer's start, and returns the whole seconds that passed before it.</summary>
    /// <param name="converter">Not yet started.</param>
    /// <param name="frames">With room for three seconds more than the capture.</param>
    /// <param name="count">The frames to capture: over three seconds' worth.</param>
    /// <param name="seconds">How long to watch, once the first two seconds of the ring are full.</param>
    /// <param name="threshold">In counts, either way.</param>
    /// <param name="triggered">False if the time ran out.</param>
    public static int Record(
        IConverter converter, byte[] frames, int count, int seconds, double threshold, out bool triggered)
    {
        int level = threshold < short.MaxValue ? (int)threshold : short.MaxValue;
        converter.Record(frames, 1);
        Array.Copy(frames, 0, frames, count * Frames.Size, Frames.Size);
        converter.Continue(frames, count + 1, ((RingSeconds - 1) * Frames.Rate) - 1);

        int passed = -1;
        triggered = false;
        while (!triggered && passed < seconds)
        {
            int slot = count + ((++passed + RingSeconds - 1) % RingSeconds * Frames.Rate);
            for (int first = slot; first < slot + Frames.Rate; first += ReadFrames)
            {
                converter.Continue(frames, first, ReadFrames);
                triggered = triggered || Reaches(frames, first, level);
            }
        }

        converter.Continue(frames, RingSeconds * Frames.Rate, count - (RingSeconds * Frames.Rate));
        for (int second = 0; second < RingSeconds; second++)
        {
            int from = (count * Frames.Size) + ((passed + second) % RingSeconds * SecondSize);
            Array.Copy(frames, from, frames, second * SecondSize, SecondSize);
        }

        return passed;
    }

    private static bool Reaches(byte[] frames, int first, int level)
    {
        for (int at = first * Frames.Size; at < (first + ReadFrames) * Frames.Size; at += Stride * Frames.Size)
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
