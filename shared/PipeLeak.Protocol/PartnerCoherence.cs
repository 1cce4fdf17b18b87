namespace PipeLeak.Protocol;

/// <summary>What a node's probe had in common with one partner's.</summary>
public sealed class PartnerCoherence
{
    /// <summary>In Hz. Bin k is centred on k times this.</summary>
    public const int BinWidth = 64;

    /// <summary>The code for a coherence of 1.</summary>
    internal const int Whole = 255;

    /// <summary>Added to the lag on the wire, whose integers are unsigned.</summary>
    private const int LagOffset = 0x8000;

    private readonly int _lag;
    private readonly byte[] _codes;

    internal PartnerCoherence(string partnerId, Band band, int lag, byte[] codes)
    {
        PartnerId = partnerId;
        Band = band;
        _lag = lag;
        _codes = codes;
    }

    /// <summary>The partner, whose probe arrived in time.</summary>
    public string PartnerId { get; }

    /// <summary>The band on which the two settled.</summary>
    public Band Band { get; }

    /// <summary>In s, how much later this node heard the clearest source. It is too rough to dig by.</summary>
    public double Delay => (double)_lag / Probe.Length;

    /// <summary>Zero if the probes had nothing in common, and then <see cref="Delay"/> means nothing.</summary>
    public int BinCount => _codes.Length;

    /// <summary>The magnitude-squared coherence in a bin once the delay is removed, from 0 to 1.</summary>
    public double At(int bin) => (double)_codes[bin] / Whole;

    internal static PartnerCoherence Read(MessageReader reader) => new(
        reader.Text(), new Band(reader.UInt16(), reader.UInt16()), reader.UInt16() - LagOffset, reader.ByteList());

    internal void Write(MessageWriter writer)
    {
        writer.Text(PartnerId);
        writer.UInt16(Band.Low);
        writer.UInt16(Band.High);
        writer.UInt16(_lag + LagOffset);
        writer.ByteList(_codes);
    }
}
