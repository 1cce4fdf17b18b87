using PipeLeak.Gas.Steady;
using PipeLeak.Pipes;
using static PipeLeak.Gas.Tests.Steady.Chang;

namespace PipeLeak.Gas.Tests.Steady;

public class NaturalGasTests
{
    // From the manual of the R package zFactor, at reduced pressures of 0.5, 1.5, 2.5 and 3.5.
    [Theory]
    [InlineData(1.3, new[] { 0.9203019, 0.7543694, 0.6377871, 0.6339357 })]
    [InlineData(1.5, new[] { 0.9509373, 0.8593144, 0.7929993, 0.7710525 })]
    [InlineData(2.0, new[] { 0.9824731, 0.9551087, 0.9400752, 0.9385273 })]
    public void DranchukAbouKassem_MatchesPublishedValues(double temperature, double[] published) =>
        Assert.All(published, (z, i) => Assert.Equal(z, CriticalPoint.DranchukAbouKassem(i + 0.5, temperature), 1e-6));

    [Fact]
    public void FromComposition_ChangsAnalysis_GivesTheGasOfTheTables()
    {
        Assert.Equal(0.686, Analysed.Gravity, 0.001);
        Assert.Equal(0.882, Analysed.Compressibility(770 * Psi, Line.Temperature), 0.015);
    }

    [Fact]
    public void FromGravity_SweetGas_AgreesWithItsComposition()
    {
        NaturalGas sweet =
            NaturalGas.FromComposition(new Dictionary<string, double> { ["C1"] = 0.9, ["C2"] = 0.07, ["C3"] = 0.03 });

        Assert.Equal(
            sweet.Compressibility(5e6, 290), NaturalGas.FromGravity(sweet.Gravity).Compressibility(5e6, 290), 0.015);
    }

    [Fact]
    public void Compressibility_CelsiusTakenForKelvin_IsRefused() =>
        Assert.Contains("not at 15 K", Assert.Throws<InputException>(() => Analysed.Compressibility(5e6, 15)).Message);
}
