using MathNet.Numerics.Interpolation;
using PipeLeak.Protocol;

namespace PipeLeak.Records;

/// <summary>A capture of fast pressure, in Pa on GPS time.</summary>
public sealed class PressureRecord
{
    private const int Rate = PressureHeader.Rate;

    private PressureRecord(PressureHeader header, double[] pascals)
    {
        Header = header;
        Pascals = pascals;
    }

    /// <summary>The node, the first second, and how far the timing can be trusted.</summary>
    public PressureHeader Header { get; }

    /// <summary>
    /// Gauge pressure. Sample n is at n / <see cref="PressureHeader.Rate"/> seconds after
    /// <see cref="PressureHeader.FirstSecond"/>. It assumes that the pressure was steady before the capture.
    /// </summary>
    public double[] Pascals { get; }

    /// <summary>Unpacks a capture from each of its blocks once, in any order.</summary>
    /// <exception cref="InvalidDataException">The capture is incomplete, untimed or clipped.</exception>
    public static PressureRecord Unpack(IEnumerable<PressureBlock> blocks)
    {
        PressureBlock[] ordered = [.. blocks.OrderBy(block => block.Index)];
        Require(ordered.Length > 0, "it has no blocks");
        PressureHeader header = ordered[0].Header;
        Require(
            ordered.DistinctBy(block => (block.Header.NodeId, block.Header.Command.StartSecond)).Count() == 1
            && ordered.Select(block => block.Index).SequenceEqual(Enumerable.Range(0, ordered[0].Count)),
            "blocks are missing, repeated or of another capture");
        RequireSound(header);

        double[] pascals = Restore([.. ordered.SelectMany(block => block.Samples)], header);
        Pulse[] pulses = [.. ordered.SelectMany(block => block.Pulses)];
        return new PressureRecord(header, OnGpsTime(pascals, pulses, header.Command.Duration));
    }

    private static void RequireSound(PressureHeader header)
    {
        Require(header.Timing.Lock.HasFlag(LockStates.Locked), $"the node had no GPS lock ({header.Timing.Fault})");
        Require(header.Timing.Gaps.Length == 0, "samples were lost, so the AC coupling cannot be undone");
        Require(!header.IsClipped, "it clipped, so the AC coupling cannot be undone");
        Require(float.IsFinite(header.StaticBefore + header.StaticAfter), "the static pressure could not be read");
    }

    /// <summary>
    /// Undoing the coupling integrates, so the least offset in the converter grows without bound. The offset taken
    /// off is the one that brings the trace to the static pressure read at its end.
    /// </summary>
    private static double[] Restore(byte[] samples, PressureHeader header)
    {
        Calibration calibration = header.Calibration;
        double[] change = [.. Enumerable.Range(0, samples.Length / sizeof(short))
            .Select(n => calibration.PascalsPerCount * BitConverter.ToInt16(samples, n * sizeof(short)))];
        double[] drift = [.. Enumerable.Repeat(1.0, change.Length)];
        foreach (float corner in calibration.CouplingCorners)
        {
            UndoHighPass(change, corner);
            UndoHighPass(drift, corner);
        }

        double offset = (header.StaticBefore + change[^1] - header.StaticAfter) / drift[^1];
        return [.. change.Select((value, n) => header.StaticBefore + value - (offset * drift[n]))];
    }

    /// <summary>The inverse of s / (s + ω) is 1 + ω / s, here by the trapezoidal rule.</summary>
    private static void UndoHighPass(double[] samples, double corner)
    {
        double sum = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            sum += samples[n];
            samples[n] += Math.Tau * corner / Rate * (sum - (samples[n] / 2));
        }
    }

    private static double[] OnGpsTime(double[] samples, Pulse[] pulses, int duration)
    {
        Require(
            pulses.Length >= 2 && pulses.Zip(pulses.Skip(1), (a, b) => a.Second < b.Second).All(ok => ok),
            "its pulses are too few or out of order");
        var clock = LinearSpline.Interpolate(pulses.Select(p => (double)p.Second), pulses.Select(p => p.Position));
        Require(
            samples.Length > Rate && clock.Interpolate(0) >= 0 && clock.Interpolate(duration) < samples.Length,
            "its samples do not cover its duration");
        var trace = CubicSpline.InterpolatePchipSorted([.. samples.Select((_, n) => (double)n)], samples);
        return [.. Enumerable.Range(0, duration * Rate)
            .Select(n => trace.Interpolate(clock.Interpolate((double)n / Rate)))];
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The pressure capture cannot be unpacked: {cause}.");
        }
    }
}
