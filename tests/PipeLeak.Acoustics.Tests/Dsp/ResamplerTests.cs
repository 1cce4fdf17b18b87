using MathNet.Numerics;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Tests.Dsp;

public class ResamplerTests
{
    private const double Start = 400.37;

    [Theory]
    [InlineData(0.37)]
    [InlineData(1.00005)]
    [InlineData(1.2)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(5.5125)]
    public void Resample_PassBand_IsFlatAndUndelayed(double step) => Assert.All(
        Generate.LinearSpaced(44, 0, 0.43 / Math.Max(1, step)),
        frequency => Assert.InRange(LargestError(step, frequency, gain: 1), 0, 0.002));

    [Theory]
    [InlineData(1.2)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(5.5125)]
    public void Resample_StopBand_Is70DecibelsDown(double step) => Assert.All(
        Generate.LinearSpaced(100, 0.57 / step, 0.5),
        frequency => Assert.InRange(20 * Math.Log10(LargestError(step, frequency, gain: 0)), -300, -70));

    [Theory]
    [InlineData(-100)]
    [InlineData(1e12)]
    [InlineData(double.NaN)]
    public void At_OutsideTheInput_IsSilent(double position) =>
        Assert.Equal(0, new Resampler().At([1, 2, 3], position));

    [Fact]
    public void At_NearAnEdge_ReadsTheSample() => Assert.Equal(3, new Resampler().At([1, 2, 3], 2), tolerance: 1e-5);

    /// <summary>How far a unit tone, in cycles per input sample, comes out from that tone times a gain.</summary>
    private static double LargestError(double step, double frequency, double gain)
    {
        double Tone(double position) => Math.Cos(Math.Tau * frequency * position);
        float[] input = [.. Enumerable.Range(0, 2000).Select(i => (float)Tone(i))], output = new float[200];
        new Resampler(step).Resample(input, Start, step, output);
        return output.Select((value, i) => Math.Abs(value - gain * Tone(Start + i * step))).Max();
    }
}
