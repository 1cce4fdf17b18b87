using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Sources;

/// <summary>A leak never stops. A source that is clearly absent for part of the record is something else.</summary>
internal static class SteadinessTest
{
    // A source counts as absent when its weakest quarter of the record is below this share of its mean.
    private const double AbsentLevel = 0.3;

    public static bool IsSteady(Source source, Coherency coherency)
    {
        Spectrum model = source.Model.Spectrum;
        (double Strength, double Seconds)[] slices =
        [
            .. coherency.Slices(model)
                .Where(slice => slice.Seconds > 0.01 * coherency.Seconds)
                .OrderBy(slice => slice.Strength),
        ];
        double seconds = slices.Sum(slice => slice.Seconds);
        double mean = slices.Sum(slice => slice.Strength * slice.Seconds) / seconds;

        // Chance alone makes this χ², with one degree of freedom fewer than there are slices.
        double informationPerSecond = 2 * coherency.Plan.BinWidth * model.Dot(model);
        double scatter = slices.Sum(slice => informationPerSecond * slice.Seconds * Math.Pow(slice.Strength - mean, 2));
        if (scatter < slices.Length + 4 * Math.Sqrt(2.0 * slices.Length))
        {
            return true;
        }

        double weakest = 0, remaining = seconds / 4;
        foreach ((double strength, double duration) in slices)
        {
            weakest += strength * Math.Clamp(remaining, 0, duration);
            remaining -= duration;
        }

        return weakest / (seconds / 4) > AbsentLevel * mean;
    }
}
