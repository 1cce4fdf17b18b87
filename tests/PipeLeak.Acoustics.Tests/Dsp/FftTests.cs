using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Tests.Dsp;

public class FftTests
{
    // The largest error over the RMS of the right answer: some twenty roundings of a float.
    private const double Tolerance = 2.5e-6;

    public static TheoryData<int> ComplexSizes => [.. Enumerable.Range(6, 15).Select(power => 1 << power)];

    public static TheoryData<int> RealSizes => [.. Enumerable.Range(7, 14).Select(power => 1 << power)];

    [Theory]
    [MemberData(nameof(ComplexSizes))]
    public void ComplexFft_AnySize_MatchesMathNetAndReturns(int size)
    {
        var values = new Spectrum(Noise(2 * size));
        Complex[] original = ToArray(values);

        ComplexFft.OfSize(size).Forward(values);
        AssertClose(Reference(original), ToArray(values));

        ComplexFft.OfSize(size).Backward(values);
        AssertClose(original, [.. ToArray(values).Select(value => value / size)]);
    }

    [Theory]
    [MemberData(nameof(RealSizes))]
    public void RealFft_AnySize_MatchesMathNetAndReturns(int size)
    {
        float[] samples = Noise(size);
        Complex[] original = ToArray(samples), expected = Reference(original);
        expected[0] = new Complex(expected[0].Real, expected[size / 2].Real);
        var spectrum = new Spectrum(samples);

        RealFft.OfSize(size).Forward(samples, spectrum);
        AssertClose(expected[..(size / 2)], ToArray(spectrum));

        RealFft.OfSize(size).Inverse(spectrum, samples);
        AssertClose(original, ToArray(samples));
    }

    [Fact]
    public void Transforms_Warm_AllocateNothing()
    {
        float[] samples = Noise(4096);
        long BytesAllocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            RealFft.OfSize(4096).Forward(samples, new Spectrum(samples));
            RealFft.OfSize(4096).Inverse(new Spectrum(samples), samples);
            ComplexFft.OfSize(2048).Forward(new Spectrum(samples));
            ComplexFft.OfSize(2048).Backward(new Spectrum(samples));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        BytesAllocated();

        Assert.Equal(0, BytesAllocated());
    }

    private static float[] Noise(int length)
    {
        var random = new Random(length);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextSingle() - 0.5f)];
    }

    private static Complex[] Reference(Complex[] values)
    {
        Complex[] spectrum = [.. values];
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        return spectrum;
    }

    private static Complex[] ToArray(float[] samples) => Array.ConvertAll(samples, sample => (Complex)sample);

    private static Complex[] ToArray(Spectrum spectrum) =>
        [.. spectrum.Re.ToArray().Zip(spectrum.Im.ToArray(), (re, im) => new Complex(re, im))];

    private static void AssertClose(Complex[] expected, Complex[] actual)
    {
        double level = Math.Sqrt(expected.Average(value => value.Magnitude * value.Magnitude));
        Assert.InRange(expected.Zip(actual, (a, b) => (a - b).Magnitude).Aggregate(Math.Max) / level, 0, Tolerance);
    }
}
