using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Simulation;
using PipeLeak.Simulation.Board;
using Band = PipeLeak.Protocol.Band;

namespace PipeLeak.Cli.Demo;

/// <summary>What the demo's two sensors feel, on which pipe, and the survey that will record it.</summary>
/// <param name="Span">The pipe, as the service is told of it.</param>
/// <param name="Survey">The order to record.</param>
/// <param name="A">What node A feels.</param>
/// <param name="B">What node B feels.</param>
/// <param name="LeakAt">In m from A, if the leak is simulated. Neither the nodes nor the service see it.</param>
internal sealed record DemoScene(PipeSpan Span, SurveyCommand Survey, SensorSignal A, SensorSignal B, double? LeakAt)
{
    private const int UsualSeconds = 30;
    private const double SimulatedRate = 16_000, LowestRate = 500, HighestRate = 96_000;

    /// <summary>Any GPS second would do, since time is virtual.</summary>
    private const long StartSecond = 1_450_000_000;

    /// <summary>The share of the converter's range that the largest sample takes, leaving room for overshoot.</summary>
    private const double PeakLevel = 0.7;

    /// <summary>A leak anywhere on 40 to 150 m of metal main, about as loud as the background.</summary>
    public static DemoScene Simulate(Random random)
    {
        Material material = random.GetItems([Material.Steel, Material.CastIron, Material.DuctileIron], 1)[0];
        var main = new Pipe(material, material.Size(random.GetItems([100, 150], 1)[0]), Fluid.Water);

        // The simulated pipe obeys the theory, so its wave speed has none of the table's tolerance.
        var span = new PipeSpan(new Section(random.Next(40, 151), main) { SpeedTolerance = 0 });
        double leakAt = span.Length * Between(0.08, 0.92), lowest = Between(200, 700);
        VirtualPipe pipe = new VirtualPipe(span, SimulatedRate, UsualSeconds, random.Next())
            .Add(new NoiseSource(leakAt, new Acoustics.Band(lowest, lowest * Between(2, 4)), Between(-6, 3)));
        return new DemoScene(
            span, Order(UsualSeconds), Felt(pipe.A, SimulatedRate), Felt(pipe.B, SimulatedRate), leakAt);

        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
    }

    /// <summary>The start of a recording: as many whole seconds as it has, up to the usual record.</summary>
    /// <exception cref="InputException">It is too short, or its rate is out of range.</exception>
    public static DemoScene Play(Signal a, Signal b, PipeSpan span)
    {
        double rate = a.SampleRate;
        if (rate is < LowestRate or > HighestRate)
        {
            throw new InputException($"--play needs a rate of {LowestRate} to {HighestRate} Hz, not {rate} Hz.");
        }

        double shared = Math.Min(a.Seconds, b.Seconds);
        int seconds = (int)Math.Min(UsualSeconds, shared);
        return seconds >= 1
            ? new DemoScene(span, Order(seconds), Felt(Head(a), rate), Felt(Head(b), rate), null)
            : throw new InputException($"--play needs at least a second of sound, not {shared:G2} s.");

        float[] Head(Signal signal)
        {
            float[] samples = new float[(int)(seconds * rate)];
            signal.Read(0, samples);
            return samples;
        }
    }

    /// <summary>The nodes are told nothing of the sound, and settle on a band themselves.</summary>
    private static SurveyCommand Order(int seconds) => new(StartSecond, seconds, Band.Wide);

    /// <summary>Takes out the offset and sets the gain, as a crew would at the valve.</summary>
    private static SensorSignal Felt(float[] samples, double rate)
    {
        if (!Array.TrueForAll(samples, float.IsFinite))
        {
            throw new InputException("The recording holds samples that are not finite numbers.");
        }

        double mean = samples.Average(), peak = Math.Max(samples.Max() - mean, mean - samples.Min());
        double gain = peak > 0 ? PeakLevel / peak : 0;
        return new SensorSignal(Array.ConvertAll(samples, x => (float)(gain * (x - mean))), rate, StartSecond);
    }
}
