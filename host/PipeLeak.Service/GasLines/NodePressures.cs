namespace PipeLeak.Service.GasLines;

/// <summary>Puts the end nodes' pressures on the times of SCADA's readings.</summary>
internal static class NodePressures
{
    /// <summary>Across more than this, a straight line would miss what the pressure did.</summary>
    public static readonly TimeSpan LongestGap = TimeSpan.FromMinutes(5);

    /// <summary>Interpolates the pressures that readings lack. Both lists are oldest first.</summary>
    public static EndReading[] Fill(EndReading[] scada, EndReading[] nodes)
    {
        Func<DateTimeOffset, double?> inlet = Curve(nodes, reading => reading.InletPressure);
        Func<DateTimeOffset, double?> outlet = Curve(nodes, reading => reading.OutletPressure);
        return [.. scada.Select(reading => reading with
        {
            InletPressure = reading.InletPressure ?? inlet(reading.Time),
            OutletPressure = reading.OutletPressure ?? outlet(reading.Time),
        })];
    }

    private static Func<DateTimeOffset, double?> Curve(EndReading[] nodes, Func<EndReading, double?> pressure)
    {
        EndReading[] known = [.. nodes.Where(reading => pressure(reading) is not null)];
        DateTimeOffset[] times = [.. known.Select(reading => reading.Time)];
        return time =>
        {
            int found = Array.BinarySearch(times, time), next = ~found;
            if (found >= 0)
            {
                return pressure(known[found]);
            }

            if (next == 0 || next == times.Length || times[next] - times[next - 1] > LongestGap)
            {
                return null;
            }

            double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
            return ((1 - share) * pressure(known[next - 1])) + (share * pressure(known[next]));
        };
    }
}
