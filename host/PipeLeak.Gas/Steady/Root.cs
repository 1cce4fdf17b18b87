using MathNet.Numerics.RootFinding;

namespace PipeLeak.Gas.Steady;

/// <summary>Where a monotonic function of about unit size crosses zero.</summary>
internal static class Root
{
    /// <summary>The crossing between two bounds, or the bound nearer to it when it lies outside.</summary>
    public static double Of(Func<double, double> function, double low, double high)
    {
        (double atLow, double atHigh) = (function(low), function(high));
        if (Math.Sign(atLow) * Math.Sign(atHigh) >= 0)
        {
            return Math.Abs(atLow) <= Math.Abs(atHigh) ? low : high;
        }

        // Where rounding keeps it from the accuracy asked, its last estimate is still the best there is.
        _ = Brent.TryFindRoot(share => function(low + share * (high - low)), 0, 1, 1e-13, 100, out double root);
        return low + root * (high - low);
    }
}
