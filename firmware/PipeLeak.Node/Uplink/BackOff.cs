namespace PipeLeak.Node.Uplink;

/// <summary>Waits that double with each failure.</summary>
internal static class BackOff
{
    /// <summary>The wait after the given number of failures in a row, counted from 1.</summary>
    public static int After(int failures, int first, int longest)
    {
        int wait = first;
        for (int i = 1; i < failures && wait < longest; i++)
        {
            wait *= 2;
        }

        return Arithmetic.Min(wait, longest);
    }
}
