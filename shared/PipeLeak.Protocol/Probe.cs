namespace PipeLeak.Protocol;

/// <summary>One GPS second of coarse samples, from which a node's partners measure their coherence with it.</summary>
internal sealed class Probe
{
    /// <summary>The samples, and so also their rate in Hz. Bins of their transform are 1 Hz apart.</summary>
    public const int Length = 8192;

    /// <summary>Two 4-bit codes to a byte, the earlier in the low half.</summary>
    public const int Size = Length / 2;

    /// <summary>A code stands for its distance from this.</summary>
    public const float Middle = 7.5f;

    public Probe(long second, byte[] codes)
    {
        Second = second;
        Codes = codes;
    }

    /// <summary>The GPS second that was sampled.</summary>
    public long Second { get; }

    /// <summary>Empty if the node could not time that second, so that its partners need not wait.</summary>
    public byte[] Codes { get; }

    /// <summary>The middle second of a record is the one probed.</summary>
    public static long SecondOf(SurveyCommand survey) => survey.StartSecond + (survey.Duration / 2);

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static Probe? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Probe);
        var probe = new Probe(reader.UInt32(), reader.Rest());
        refusal = reader.Finish(probe.Check());
        return refusal == Refusal.None ? probe : null;
    }

    public byte[] Encode(byte[] scratch)
    {
        var writer = new MessageWriter(scratch, MessageKind.Probe, Check());
        writer.UInt32(Second);
        writer.Bytes(Codes);
        return writer.Seal();
    }

    private Refusal Check() => Codes.Length is 0 or Size ? Refusal.None : Refusal.BadSampling;
}
