using PipeLeak.Acoustics;
using PipeLeak.Gas.Steady;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;

namespace PipeLeak.Libraries.Tests;

public sealed class SnippetTests
{
    [Fact]
    public void Manual_ShowsOnlyCodeThatRunsHere()
    {
        string[] snippets = [.. Read("libraries.md").Split("```csharp").Skip(1).Select(rest => rest.Split("```")[0])];

        Assert.Equal(4, snippets.Length);
        Assert.All(snippets, snippet => Assert.Contains(snippet, Read("SnippetTests.cs"), StringComparison.Ordinal));
    }

    [Fact]
    public void Pipes_GivesTheDifferenceOfTwoPaths()
    {
        var pipe = new Pipe(Material.DuctileIron, Material.DuctileIron.Size(150), Fluid.Water);
        var span = new PipeSpan(new Section(length: 54, pipe));
        double delay = span.DelayAt(position: 20);

        Assert.InRange(pipe.WaveSpeed(), 1150, 1400);
        Assert.Equal((20 - 34) / pipe.WaveSpeed(), delay, 1e-9);
    }

    [Fact]
    public void Acoustics_LocatesADelayedHiss()
    {
        // A leak at 35 m is 30 m nearer to A: 25 ms, or 200 samples.
        var random = new Random(1);
        float[] hiss = [.. Enumerable.Range(0, 80_200).Select(_ => random.NextSingle() - 0.5f)];
        float[] Heard(float[] sound) => [.. sound.Select(sample => sample + random.NextSingle() - 0.5f)];
        (float[] a, float[] b) = (Heard(hiss[200..]), Heard(hiss[..^200]));

        var span = new PipeSpan(new Section(length: 100, speed: 1200));
        SurveyResult survey = Correlator.Locate(Signal.FromSamples(a, 8000), Signal.FromSamples(b, 8000), span);

        Assert.Equal(35, Assert.Single(survey.Leaks).DistanceFromA, 0.1);
    }

    [Fact]
    public void Hydraulics_PlansAShot()
    {
        var rig = new Rig
        {
            Pipe = new() { Length = 90, Diameter = 0.0272, Friction = 0.0244, WaveSpeed = 1385 },
            Reservoir = new() { Head = 23.5 },
            Generator = new() { Head = 30, DistanceFromValve = 0.3, BranchLength = 2.1, BranchDiameter = 0.0217 },
        };
        double? smallest = ShotLocator.SmallestLeak(rig, noise: 0.01);

        // A leak of 30 mL/s would echo some 15% of the front, far above the noise.
        Assert.InRange(Assert.NotNull(smallest), 1e-8, 3e-5);
    }

    [Fact]
    public void Gas_AgreesWithWeymouthsMetricForm()
    {
        var gas = NaturalGas.FromGravity(0.6, compressibility: 0.9);
        var line = new GasLine(Length: 80_000, Diameter: 0.5, Temperature: 288, gas);
        double flow = Weymouth.Flow(line, inletPressure: 6e6, outletPressure: 5e6);

        // The handbook form takes kPa, km and mm, and gives standard m³ a day.
        double daily = 3.7435e-3 * 0.92 * (288.15 / 101.325) * Math.Pow(500, 8.0 / 3)
            * Math.Sqrt((6000.0 * 6000 - 5000.0 * 5000) / (0.6 * 288 * 80 * 0.9));
        Assert.Equal(daily / 86_400, flow, 0.01 * flow);
    }

    private static string Read(string file) =>
        string.Concat(File.ReadLines(Path.Combine(AppContext.BaseDirectory, file)).Select(line => line.Trim()));
}
