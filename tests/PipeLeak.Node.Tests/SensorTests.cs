using MathNet.Numerics.Distributions;
using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

public class SensorTests
{
    [Theory]
    [InlineData(0, 0xC383, 0x7FFF, 4.095875)]
    [InlineData(3, 0xF383, 0xFFFF, -0.000125)]
    public void Read_WritesTheDatasheetsConfigAndScalesTheAnswer(int input, int config, int counts, double volts)
    {
        var chip = new Chip(config & 0x7FFF, config, counts);
        Assert.Equal(volts, new Ads1115(chip).Read(input), tolerance: 1e-9);
        Assert.Equal([1, config >> 8, config & 0xFF, 1, 1, 0], chip.Written);
    }

    [Theory]
    [InlineData(0x4383)]
    [InlineData(0x8583)]
    public void Read_WhenTheChipStaysBusyOrWasReset_GivesUp(int status) =>
        Assert.Equal(double.NaN, new Ads1115(new Chip(status)).Read(0));

    [Theory]
    [InlineData(4.6)]
    [InlineData(5.3)]
    public void Read_AtAnySoundSupply_GivesPascalsAndVolts(double supply)
    {
        SensorReadings readings = Read(new() { Supply = supply, Battery = 3.31, Pressure = _ => 523_000 });
        Assert.Equal(SensorFaults.None, readings.Faults);
        Assert.Equal(523_000, readings.StaticPressure, tolerance: 100);
        Assert.Equal(3.31, readings.Battery, tolerance: 0.001);
    }

    [Fact]
    public void Read_NamesEachFault()
    {
        Assert.Equal(SensorFaults.BadBias, Read(new() { Bias = 0.02 }).Faults);
        Assert.Equal(SensorFaults.BadSupply, Read(new() { Supply = 0 }).Faults);
        Assert.Equal(SensorFaults.NoVoltmeter, Read(new() { HasVoltmeter = false }).Faults);

        var unplugged = new BoardTraits { Pressure = _ => -200e3 };
        Assert.Equal((SensorFaults.BadPressure, float.NaN), (Read(unplugged).Faults, Read(unplugged).StaticPressure));
        Assert.Equal(SensorFaults.None, Read(unplugged, new() { PressureSpan = 0 }).Faults);
    }

    [Theory]
    [InlineData("quiet", SensorFaults.None)]
    [InlineData("hum", SensorFaults.None)]
    [InlineData("lorry", SensorFaults.None)]
    [InlineData("rattle", SensorFaults.Loose)]
    [InlineData("loud", SensorFaults.Clipped)]
    [InlineData("stuck", SensorFaults.Dead)]
    [InlineData("zeros", SensorFaults.OnlyZeros)]
    public void Inspect_TellsAFaultFromAStreet(string scene, SensorFaults expected)
    {
        const int Count = 30 * Frames.Rate;
        var noise = new Normal(0, 18, new Random(1));
        double At(int n) => scene switch
        {
            "hum" => noise.Sample() + (9000 * double.SinPi(100.0 * n / Frames.Rate)),
            "lorry" => noise.Sample() * (n / Frames.Rate is >= 10 and < 16 ? 200 : 1),
            "rattle" => noise.Sample() + (3000 * Math.Exp(-(n % 1931) / 15.0) * Math.Sin(n)),
            "loud" => 800 * noise.Sample(),
            "stuck" => 250 + (noise.Sample() / 25),
            "zeros" => 0,
            _ => noise.Sample(),
        };
        byte[] frames = [.. Enumerable.Range(0, Count)
            .SelectMany(n => BitConverter.GetBytes((int)Math.Clamp(At(n), short.MinValue, short.MaxValue) & 0xFFFF))];

        Assert.Equal(expected, VibrationCheck.Inspect(new(frames), Count));
    }

    private static SensorReadings Read(BoardTraits traits, Calibration? calibration = null) =>
        new SensorPanel(new VirtualVoltmeter(new VirtualClock(traits), traits)).Read(calibration ?? new());

    /// <summary>Gives its answers in turn, and then repeats the last.</summary>
    private sealed class Chip(params int[] answers) : II2cDevice
    {
        private int _reads;

        public List<int> Written { get; } = [];

        public bool Write(byte[] bytes)
        {
            Written.AddRange(bytes.Select(value => (int)value));
            return true;
        }

        public bool WriteRead(byte[] bytes, byte[] answer)
        {
            int value = answers[Math.Min(_reads++, answers.Length - 1)];
            (answer[0], answer[1]) = ((byte)(value >> 8), (byte)value);
            return Write(bytes);
        }
    }
}
