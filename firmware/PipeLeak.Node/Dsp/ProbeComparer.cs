using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Turns two probes into a delay, a coherence and a band. Both nodes do the same arithmetic on the same codes in the
/// same order, so they reach the same band without another message. A second of sound misses faint leaks and may hold
/// only a pump, so the bands are few and generous.
/// </summary>
internal sealed class ProbeComparer
{
    /// <summary>Of some 8,000 independent delays and bands, chance passes this in under 1 probe in 1,000.</summary>
    private const float LeastScore = 18;

    /// <summary>In Hz. Sound heard only on one side of this lets the pair leave out the far end of the other.</summary>
    private const int Divide = 1280;

    // The bands searched, in Hz. None straddles the divide.
    private static readonly int[] Lows = { 16, 64, 256, 256, Divide, 2048, 3072 };
    private static readonly int[] Widths = { 128, 256, 512, 1024, 1024, 1024, 1024 };

    private readonly float[] _first = new float[Probe.Length];
    private readonly float[] _second = new float[Probe.Length];
    private readonly DelayScan _scan;
    private readonly AlignedCoherence _coherence;

    public ProbeComparer()
    {
        var fft = new Fft(Probe.Length);
        _scan = new DelayScan(fft);
        _coherence = new AlignedCoherence(fft);
    }

    /// <summary>Half the samples of the wide band at twice the bits, for most mains and all plastic.</summary>
    public static Band LowBand => new(Band.Wide.Low, 2200);

    /// <summary>For welded steel: the wide band without the rumble and the worst hum, which cost it bits.</summary>
    public static Band HighBand => new(300, Band.Highest);

    public PartnerCoherence Compare(Probe own, Probe partner, string partnerId)
    {
        if (own.Codes.Length == 0 || partner.Codes.Length == 0)
        {
            return new PartnerCoherence(partnerId, Band.Wide, 0, new byte[0]);
        }

        bool ownIsFirst = Precedes(own.Codes, partner.Codes);
        Expand(own.Codes, ownIsFirst ? _first : _second);
        Expand(partner.Codes, ownIsFirst ? _second : _first);
        _scan.Load(_first, _second);

        bool heardLow = false, heardHigh = false;
        float best = 0;
        int lag = 0;
        for (int i = 0; i < Lows.Length; i++)
        {
            float score = _scan.Search(Lows[i], Widths[i]);
            heardLow |= score > LeastScore && Lows[i] < Divide;
            heardHigh |= score > LeastScore && Lows[i] >= Divide;
            if (score > best && score > LeastScore)
            {
                best = score;
                lag = _scan.Lag;
            }
        }

        Band band = heardLow == heardHigh ? Band.Wide : heardLow ? LowBand : HighBand;
        byte[] coherence = best > 0 ? _coherence.Measure(_first, _second, lag) : new byte[0];
        return new PartnerCoherence(partnerId, band, ownIsFirst ? lag : -lag, coherence);
    }

    private static bool Precedes(byte[] a, byte[] b)
    {
        int i = 0;
        while (i < a.Length - 1 && a[i] == b[i])
        {
            i++;
        }

        return a[i] <= b[i];
    }

    private static void Expand(byte[] codes, float[] samples)
    {
        int n = 0;
        foreach (byte pair in codes)
        {
            samples[n++] = (pair & 15) - Probe.Middle;
            samples[n++] = (pair >> 4) - Probe.Middle;
        }
    }
}
