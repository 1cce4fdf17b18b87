namespace PipeLeak.Node;

/// <summary>The little of System.Math that a node needs, since CoreLibrary has none.</summary>
internal static class Arithmetic
{
    public const double Pi = 3.141592653589793;

    public static double Abs(double value) => value < 0 ? -value : value;

    public static int Min(int a, int b) => a < b ? a : b;

    public static long Min(long a, long b) => a < b ? a : b;

    /// <summary>By its Taylor series, which is exact to rounding for angles within ±π.</summary>
    public static double Sin(double angle)
    {
        double term = angle, sum = angle;
        for (int power = 3; power < 30; power += 2)
        {
            term *= -angle * angle / (power * (power - 1));
            sum += term;
        }

        return sum;
    }

    public static double Cos(double angle) => Sin((Pi / 2) - angle);
}
