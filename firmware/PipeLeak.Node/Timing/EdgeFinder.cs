using PipeLeak.Node.Board;

namespace PipeLeak.Node.Timing;

/// <summary>Finds the rising edges in the pulse channel, to a small fraction of a frame.</summary>
internal static class EdgeFinder
{
    /// <summary>2 ms: only every 32nd frame is read, so a pulse must last longer than that.</summary>
    private const int ScanStride = 32;

    /// <summary>In counts: a quarter of a pulse at half scale, and well above its ringing and droop.</summary>
    private const int LeastRise = 4000;

    /// <summary>The half-width, in frames, of the window that weighs an edge.</summary>
    private const int Reach = 6;
    private const int Refinements = 20;

    /// <summary>Fills <paramref name="edges"/> with positions in frames, and returns how many there are.</summary>
    public static int Find(PagedFrames frames, int frameCount, double[] edges)
    {
        int found = 0;
        int end = frameCount - (2 * ScanStride);
        for (int frame = ScanStride; frame < end && found < edges.Length; frame += ScanStride)
        {
            if (frames.PulseAt(frame + ScanStride) - frames.PulseAt(frame) >= LeastRise)
            {
                edges[found++] = Centre(frames, Steepest(frames, frame - 1, frame + ScanStride + 1));
                frame += ScanStride; // An edge astride two strides counts once.
            }
        }

        return found;
    }

    private static int Slope(PagedFrames frames, int frame) => frames.PulseAt(frame + 1) - frames.PulseAt(frame);

    private static int Steepest(PagedFrames frames, int from, int to)
    {
        int steepest = from;
        for (int frame = from + 1; frame < to; frame++)
        {
            if (Slope(frames, frame) > Slope(frames, steepest))
            {
                steepest = frame;
            }
        }

        return steepest;
    }

    /// <summary>
    /// The centroid of the slope, under a smooth window that is moved onto it. The converter's filter has linear
    /// phase, so the slope is symmetric about the edge whatever the filter's shape, the pulse's height or the offset.
    /// </summary>
    private static double Centre(PagedFrames frames, int steepest)
    {
        double centre = steepest + 0.5;
        for (int pass = 0; pass < Refinements; pass++)
        {
            double mass = 0, moment = 0;
            for (int frame = steepest - Reach; frame <= steepest + Reach; frame++)
            {
                double offset = frame + 0.5 - centre;
                double taper = 1 - (offset * offset / (Reach * Reach));
                double weight = taper > 0 ? taper * taper * taper * taper * Slope(frames, frame) : 0;
                mass += weight;
                moment += weight * offset;
            }

            centre += mass > 0 ? moment / mass : 0;
        }

        return centre;
    }
}
