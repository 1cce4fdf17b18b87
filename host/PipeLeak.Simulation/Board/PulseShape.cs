namespace PipeLeak.Simulation.Board;

/// <summary>
/// A square pulse as a sigma-delta converter sees it: through a linear-phase filter that rings before and after each
/// edge, and whose transition band lies astride half the frame rate, so that the edge aliases a little.
/// </summary>
internal static class PulseShape
{
    private const int HalfWidth = 20;
    private const int StepsPerFrame = 256;

    /// <summary>In cycles a frame. The filter is flat to about 0.45 and stops from about 0.59.</summary>
    private const double Cutoff = 0.52;

    private static readonly double[] StepResponse = IntegrateKernel();

    /// <summary>Adds a pulse whose edges are given in frames.</summary>
    public static void Add(float[] channel, double rise, double fall, double height)
    {
        int end = Math.Min(channel.Length, (int)fall + HalfWidth + 1);
        for (int frame = Math.Max(0, (int)rise - HalfWidth); frame < end; frame++)
        {
            channel[frame] += (float)(height * (Step(frame - rise) - Step(frame - fall)));
        }
    }

    private static double Step(double framesAfterEdge)
    {
        double position = Math.Clamp((framesAfterEdge + HalfWidth) * StepsPerFrame, 0, StepResponse.Length - 1);
        int below = Math.Min((int)position, StepResponse.Length - 2);
        return double.Lerp(StepResponse[below], StepResponse[below + 1], position - below);
    }

    /// <summary>The running integral of a Blackman-windowed sinc.</summary>
    private static double[] IntegrateKernel()
    {
        var sums = new double[(2 * HalfWidth * StepsPerFrame) + 1];
        for (int i = 1; i < sums.Length; i++)
        {
            double time = ((i - 0.5) / StepsPerFrame) - HalfWidth;
            double window = 0.42 + (0.5 * double.CosPi(time / HalfWidth)) + (0.08 * double.CosPi(2 * time / HalfWidth));
            sums[i] = sums[i - 1] + (window * double.SinPi(2 * Cutoff * time) / time);
        }

        return Array.ConvertAll(sums, sum => sum / sums[^1]);
    }
}
