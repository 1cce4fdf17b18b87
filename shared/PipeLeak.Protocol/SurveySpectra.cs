namespace PipeLeak.Protocol;

/// <summary>What a node heard in a survey before it filtered anything, and why it chose its band.</summary>
public sealed class SurveySpectra
{
    /// <summary>In Hz. Bin k is centred on k times this.</summary>
    public const double BinWidth = 31.25;

    /// <summary>Code 0 is this many dB of the converter's full scale squared per hertz, or less.</summary>
    internal const int LowestLevel = -140;
    internal const int CodesPerDecibel = 2;

    private readonly byte[] _levels;

    internal SurveySpectra(long startSecond, byte[] levels, PartnerCoherence[] partners)
    {
        StartSecond = startSecond;
        _levels = levels;
        Partners = partners;
    }

    /// <summary>The GPS second that names the record among its node's.</summary>
    public long StartSecond { get; }

    /// <summary>The bins of the spectrum.</summary>
    public int BinCount => _levels.Length;

    /// <summary>One entry for each partner whose probe came. None if the command forced a band.</summary>
    public PartnerCoherence[] Partners { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static SurveySpectra? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Spectra);
        var spectra = new SurveySpectra(reader.UInt32(), reader.ByteList(), new PartnerCoherence[reader.UInt8()]);
        for (int i = 0; i < spectra.Partners.Length; i++)
        {
            spectra.Partners[i] = PartnerCoherence.Read(reader);
        }

        refusal = reader.Finish(spectra.Check());
        return refusal == Refusal.None ? spectra : null;
    }

    /// <summary>The one-sided power density in a bin, in dB of the converter's full scale squared per hertz.</summary>
    public double LevelAt(int bin) => LowestLevel + ((double)_levels[bin] / CodesPerDecibel);

    internal byte[] Encode(byte[] scratch)
    {
        var writer = new MessageWriter(scratch, MessageKind.Spectra, Check());
        writer.UInt32(StartSecond);
        writer.ByteList(_levels);
        writer.UInt8(Partners.Length);
        foreach (PartnerCoherence partner in Partners)
        {
            partner.Write(writer);
        }

        return writer.Seal();
    }

    private Refusal Check()
    {
        foreach (PartnerCoherence partner in Partners)
        {
            if (!Topics.IsNodeId(partner.PartnerId))
            {
                return Refusal.BadNodeId;
            }

            if (!partner.Band.IsValid)
            {
                return Refusal.BadBand;
            }
        }

        return Refusal.None;
    }
}
