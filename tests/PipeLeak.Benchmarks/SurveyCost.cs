using PipeLeak.Node;
using PipeLeak.Node.Board;
using PipeLeak.Node.Uplink;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Simulation;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Benchmarks;

/// <summary>What a 30 s survey costs a node, from the end of the capture to its last block.</summary>
internal sealed class SurveyCost(byte[]? partnersProbe) : IExchange
{
    private const long Start = 1_400_000_000;
    private const int Seconds = 30;
    private const string Id = "node";

    private byte[] _probe = [];

    /// <summary>Counts only when <see cref="InstructionCounter"/> has loaded it.</summary>
    public static void Print()
    {
        Console.WriteLine(
            "| Survey | Band (Hz) | Set-up | Probe and spectra | Filter and pack | Blocks | Survey | Bytes |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Row("Nothing heard", null, Band.Wide, 1);
        Row("A leak at 300 to 900 Hz", new Acoustics.Band(300, 900), Band.Wide, 1);
        Row("A leak at 3 to 4 kHz", new Acoustics.Band(3000, 4000), Band.Wide, 1);
        Row("Nothing heard, four partners", null, Band.Wide, 4);
        Row("No partner", null, Band.Wide, 0);
        Row("The band forced", null, new Band(15, 3400), 1);
    }

    public bool Publish(string topic, byte[] message)
    {
        _probe = message;
        return true;
    }

    public byte[]? Await(string topic, int timeoutMilliseconds) => partnersProbe;

    private static void Row(string name, Acoustics.Band? leak, Band band, int partners)
    {
        var pipe = new VirtualPipe(new PipeSpan(new Section(100, 1250)), Frames.Rate, Seconds, 1);
        if (leak is { } heard)
        {
            pipe.Add(new NoiseSource(30, heard, 0));
        }

        var survey = new SurveyCommand(Start, Seconds, band);
        var partner = new SurveyCost(null);
        partner.Run(pipe.B, survey, 1);
        Console.WriteLine($"| {name} | {new SurveyCost(partner._probe).Run(pipe.A, survey, partners)} |");
    }

    private string Run(float[] sound, SurveyCommand survey, int partners)
    {
        float gain = 0.1f / sound.Max();
        var signal = new SensorSignal(Array.ConvertAll(sound, x => gain * x), Frames.Rate, Start);
        var board = new VirtualBoard(signal, new BoardTraits());
        long lapStart = Tally.Instructions;
        var record = new RecordBuilder(Id);
        var agreement = new BandAgreement(Id);
        double setUp = Lap();

        while (board.WaitForSecond(out _) < Start - 1)
        {
            // The capture begins in the second before the start.
        }

        record.Capture(board, survey);
        Lap();
        SurveyCommand agreed =
            agreement.Settle(survey, record, [.. Enumerable.Repeat("partner", partners)], this, out byte[] spectra);
        double probing = Lap();
        RecordHeader header = record.Compute(agreed, TimeFault.None);
        double packing = Lap();
        int bytes = _probe.Length + spectra.Length
            + Enumerable.Range(0, record.BlockCount).Sum(index => record.EncodeBlock(header, index).Length);
        double encoding = Lap();
        return $"{agreed.Band.Low} to {agreed.Band.High:N0} | {setUp:F1} | {probing:F1} | {packing:F1} | " +
            $"{encoding:F1} | {probing + packing + encoding:F1} | {bytes:N0}";

        // In millions of instructions.
        double Lap()
        {
            long previous = lapStart;
            lapStart = Tally.Instructions;
            return (lapStart - previous) / 1e6;
        }
    }
}
