using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using PipeLeak.Node.Dsp;

namespace PipeLeak.Node.Tests;

public class FftTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(128)]
    [InlineData(8192)]
    public void Transform_AgreesWithMathNet(int size)
    {
        var random = new Random(size);
        var fft = new Fft(8192);
        Complex[] expected = [.. Enumerable.Range(0, size)
            .Select(n => new Complex(fft.Re[n] = random.NextSingle() - 0.5f, fft.Im[n] = random.NextSingle() - 0.5f))];
        Fourier.Forward(expected, FourierOptions.AsymmetricScaling);
        fft.Transform(size);
        Assert.All(expected, (x, k) => Assert.InRange((x - new Complex(fft.Re[k], fft.Im[k])).Magnitude, 0, 1e-4));
    }
}
