using PipeLeak.Cli.Plots;
using PipeLeak.Gas.Watch;
using ScottPlot;

namespace PipeLeak.Cli.Gas;

/// <summary>Draws a line's flows, and the gas that neither they nor the line pack account for.</summary>
internal static class GasWatchPlot
{
    private const double Hour = 3600;

    public static void Save(string path, string title, WatchResult result, LineReading[] readings, double calibration)
    {
        using var figure = new Figure();
        double first = readings[0].Time;
        double Hours(double time) => (time - first) / Hour;
        Plot flows = figure.AddPanel(title, "Hours from the first reading", "Metered flow (kg/s)");
        double[] times = [.. readings.Select(reading => Hours(reading.Time))];
        Figure.AddCurve(flows, times, readings.Select(reading => reading.InletFlow), Figure.Blue, "Inlet");
        Figure.AddCurve(flows, times, readings.Select(reading => reading.OutletFlow), Figure.Orange, "Outlet");

        Plot balance = figure.AddPanel("Gas unaccounted for", "Hours from the first reading", "Imbalance (kg/s)");
        balance.Legend.Alignment = Alignment.UpperLeft;
        IReadOnlyList<WatchPoint> points = result.Evidence;
        double[] ends = [.. points.Select(point => Hours(point.Time))];
        Figure.AddShade(balance, 0, calibration / Hour, Figure.Grey, "Calibration");
        Figure.AddCurve(balance, ends, points.Select(point => point.Imbalance), Figure.Blue, "By a tight line");
        foreach (WatchLeak leak in result.Leaks)
        {
            Figure.AddCurve(balance, ends, points.Select(point => point.Unexplained), Figure.Orange, "With the leak");
            Figure.AddMarker(balance, Hours(leak.DetectedAt), Figure.Red, LinePattern.Dashed, "Alarm");
        }

        figure.Save(path);
    }
}
