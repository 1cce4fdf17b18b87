using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Delays;

/// <summary>Knapp and Carter's weightings, as factors on the coherency rather than on the cross-spectrum.</summary>
internal static class Weightings
{
    public static double Of(this Weighting kind, Coherency coherency, int cell, double coherence) => kind switch
    {
        Weighting.Plain => Math.Sqrt((double)coherency.A.Smooth[cell] * coherency.B.Smooth[cell]),
        Weighting.Phat => 1 / double.Hypot(coherence, 1 / Math.Sqrt(2 * coherency.LooksPerBin)),
        Weighting.Scot => 1,
        _ => coherence / (1 - coherence * coherence),
    };
}
