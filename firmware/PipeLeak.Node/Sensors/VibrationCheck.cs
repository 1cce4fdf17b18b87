using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Sensors;

/// <summary>
/// Judges the sensor from 32,768 samples, spread over a capture of any length in 32 stretches. A fault must show in
/// most stretches, so a passing lorry is not one.
/// </summary>
internal static class VibrationCheck
{
    private const int Stretches = 32, SamplesPerStretch = 1024;

    /// <summary>In counts, peak to peak. The converter alone gives about 4, and an ADXL1002 about 100.</summary>
    private const int DeadRange = 8;

    /// <summary>Peak over mean size. That is 6.4 standard deviations of Gaussian noise, which peaks near 3.5.</summary>
    private const int KnockRatio = 8;
    private const int ClipLevel = 32_700, ClipsOneIn = 1000;

    public static SensorFaults Inspect(PagedFrames frames, int frameCount)
    {
        int framesPerStretch = frameCount / Stretches;
        int stride = (framesPerStretch + SamplesPerStretch - 1) / SamplesPerStretch, count = framesPerStretch / stride;
        int still = 0, knocked = 0, clipped = 0;
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            byte[] window = frames.Window(stretch * framesPerStretch, framesPerStretch);
            int range = Measure(window, stride, count, out bool hasKnock, ref clipped);
            still += range <= DeadRange ? 1 : 0;
            knocked += range > DeadRange && hasKnock ? 1 : 0;
        }

        if (8 * still > 7 * Stretches)
        {
            return IsAllZeros(frames, frameCount) ? SensorFaults.OnlyZeros : SensorFaults.Dead;
        }

        return (2 * knocked > Stretches ? SensorFaults.Loose : SensorFaults.None)
            | (clipped * ClipsOneIn >= Stretches * count ? SensorFaults.Clipped : SensorFaults.None);
    }

    /// <summary>Returns the stretch's range in counts.</summary>
    private static int Measure(byte[] frames, int stride, int count, out bool hasKnock, ref int clipped)
    {
        int lowest = short.MaxValue, highest = short.MinValue, total = 0;
        int step = stride * Frames.Size, end = count * step;
        for (int at = 0; at < end; at += step)
        {
            int sample = (short)(frames[at] | (frames[at + 1] << 8)), size = sample < 0 ? -sample : sample;
            lowest = sample < lowest ? sample : lowest;
            highest = sample > highest ? sample : highest;
            total += size;
            if (size >= ClipLevel)
            {
                clipped++;
            }
        }

        hasKnock = (highest > -lowest ? highest : -lowest) * count > KnockRatio * total;
        return highest - lowest;
    }

    /// <summary>Looks often enough to meet every GPS pulse.</summary>
    private static bool IsAllZeros(PagedFrames frames, int frameCount)
    {
        for (int frame = 0; frame < frameCount; frame += Frames.PerDmaBlock)
        {
            if (frames.PulseAt(frame) != 0 || frames.Window(frame, 1)[0] != 0)
            {
                return false;
            }
        }

        return true;
    }
}
