using System.Numerics;
using static PipeLeak.Hardware.Tests.Design;

namespace PipeLeak.Hardware.Tests;

/// <summary>ngspice against circuit theory with ideal op amps, and against what the docs state.</summary>
public class FrontEndTests
{
    /// <summary>In V/√Hz: the ADXL1002's 25 µg/√Hz at 40 mV/g, and the OPA314's own.</summary>
    private const double SensorNoise = 1e-6, OpAmpNoise = 14e-9;

    /// <summary>4kT at ngspice's 27 °C, in joules.</summary>
    private const double FourKT = 4 * 1.380649e-23 * 300.15;

    private static double AmplifierGain => 1 + (Value("R5") / Value("R6"));

    /// <summary>In seconds, from 300 pF of cable.</summary>
    private static double CableDelay => Value("R1") * 300e-12;

    /// <summary>In seconds, from a gain-bandwidth product of 3 MHz.</summary>
    private static double AmplifierDelay => AmplifierGain / (2 * Math.PI * 3e6);

    /// <summary>The low-pass filter's natural frequency in rad/s.</summary>
    private static double Natural => 1 / Math.Sqrt(Value("R9") * Value("R10") * Value("C2") * Value("C3"));

    private static double Damping => Natural * Value("C3") * (Value("R9") + Value("R10")) / 2;

    [Theory]
    [InlineData("vibration.cir", "R1", "Accelerometer gain")]
    [InlineData("pressure.cir", "R7", "Fast pressure gain")]
    public void GainAndCoupling_MatchTheoryAndTheScaleFactors(string netlist, string series, string quantity)
    {
        double shunt = series == "R1" ? Value("R2") + Value("R3") : Value("R8");
        double divided = shunt / (shunt + Value(series));
        double loop = Value("R4") + (divided * Value(series));

        var measured = Spice.Run(netlist);

        AssertNear(divided * Value("R4") / loop * AmplifierGain, measured["gain"], 0.001);
        AssertNear(1 / (2 * Math.PI * loop * Value("C1")), measured["low_corner"], 0.001);
        AssertNear(Scale(quantity), measured["gain"], 0.002);
        AssertNear(Scale("AC coupling"), measured["low_corner"], 0.002);
    }

    [Theory]
    [InlineData("gain_4800", 4800)]
    [InlineData("gain_21k", 21e3)]
    [InlineData("gain_200k", 200e3)]
    public void LowPass_HasThePolesOfTheFilterTheCableAndTheGainStage(string measurement, double frequency)
    {
        var s = new Complex(0, 2 * Math.PI * frequency);
        Complex filter = 1 + (2 * Damping * s / Natural) + (s * s / (Natural * Natural));
        double theory = 1 / (filter * (1 + (s * CableDelay)) * (1 + (s * AmplifierDelay))).Magnitude;

        var measured = Spice.Run("vibration.cir");

        Assert.Equal(Decibels(theory), Decibels(measured[measurement] / measured["gain"]), 0.3);
    }

    [Fact]
    public void Skew_IsThatOfTheCableAndTheGainStage() =>
        AssertNear(CableDelay + AmplifierDelay, Spice.Run("vibration.cir")["skew"], 0.05);

    [Fact]
    public void Noise_IsThatOfThreeOpAmpsAndTheResistors()
    {
        // U2, U4A and U5 count in full, and the low-pass filter after the gain a hundredth.
        double ohms = Value("R1") + (Value("R5") * Divider("R5", "R6"));
        double filter = (FourKT * (Value("R9") + Value("R10"))) + (OpAmpNoise * OpAmpNoise);
        double theory = Math.Sqrt(
            (3 * OpAmpNoise * OpAmpNoise) + (FourKT * ohms) + (filter / (AmplifierGain * AmplifierGain)));

        double density = Spice.Run("noise.cir")["density"];

        AssertNear(theory, density, 0.05);
        Assert.InRange(density, 0, SensorNoise / 10);
    }

    [Fact]
    public void Pulse_HasTheStepResponseOfItsFilters()
    {
        double loop = Value("R13") + (Value("R11") * Divider("R11", "R12"));
        double height = 3.3 * Divider("R11", "R12") * Value("R13") / loop;
        double overshoot = Math.Exp(-Math.PI * Damping / Math.Sqrt(1 - (Damping * Damping)));

        var measured = Spice.Run("pulse.cir");

        AssertNear(height, measured["height"], 0.005);
        AssertNear(Scale("Pulse height"), measured["height"], 0.005);
        AssertNear(height * (1 + overshoot), measured["peak"], 0.005);

        // The usual fit to a second-order system's time to half height.
        AssertNear((1 + (0.7 * Damping)) / Natural, measured["delay"], 0.05);

        // The pulse droops for 100 ms, and its falling edge then overshoots.
        double droop = 1 - Math.Exp(-0.1 / (loop * Value("C4")));
        AssertNear(-height * (droop + overshoot), measured["undershoot"], 0.03);
    }

    [Fact]
    public void Figures_AreWhatTheNetlistsGive()
    {
        var vibration = Spice.Run("vibration.cir");
        var pulse = Spice.Run("pulse.cir");
        double Relative(string name) => Decibels(vibration[name] / vibration["gain"]);
        double[] expected =
        [
            vibration["gain"], Spice.Run("pressure.cir")["gain"], vibration["low_corner"],
            vibration["high_corner"] / 1e3, Relative("gain_4800"), Relative("gain_21k"), Relative("gain_200k"),
            Relative("gain_1024k"), Spice.Run("noise.cir")["density"] * 1e9, pulse["height"], pulse["rise"] * 1e6,
            vibration["skew"] * 1e6,
        ];

        string[][] rows = Table("../docs/figures.md", "Front end");

        Assert.Equal(expected.Length, rows.Length);
        Assert.All(rows.Zip(expected), pair =>
        {
            int decimals = pair.First[1].Split(' ')[0].Split('.').ElementAtOrDefault(1)?.Length ?? 0;
            Assert.Equal(Number(pair.First[1]), pair.Second, 0.6 * Math.Pow(10, -decimals));
        });
    }

    private static double Decibels(double ratio) => 20 * Math.Log10(ratio);

    private static void AssertNear(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * share);
}
