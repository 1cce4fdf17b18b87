namespace PipeLeak.Hydraulics.Solver;

/// <summary>Ridders' method, for every step of a run: it needs no scale, and takes an empty bracket.</summary>
internal static class Ridders
{
    private const int MostIterations = 60;
    private const double Tolerance = 1e-13;

    /// <summary>The root of a monotonic function between bounds, or the better bound if rounding hides it.</summary>
    public static double Root(Func<double, double> function, double a, double b)
    {
        double atA = function(a), atB = function(b);
        for (int i = 0; i < MostIterations && atA * atB < 0 && Math.Abs(b - a) > Tolerance * Math.Abs(b); i++)
        {
            double middle = (a + b) / 2, atMiddle = function(middle);
            double next = middle
                + (middle - a) * Math.CopySign(1, atA) * atMiddle / Math.Sqrt(atMiddle * atMiddle - atA * atB);
            double atNext = function(next);
            (a, atA) = atMiddle * atNext < 0 ? (middle, atMiddle) : atA * atNext < 0 ? (a, atA) : (b, atB);
            (b, atB) = (next, atNext);
        }

        return Math.Abs(atA) < Math.Abs(atB) ? a : b;
    }
}
