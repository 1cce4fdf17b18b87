using PipeLeak.Cli.Plots;
using PipeLeak.Gas.Steady;
using PipeLeak.Pipes;
using ScottPlot;

namespace PipeLeak.Cli.Gas;

/// <summary>Draws the answers of the steady commands.</summary>
internal static class SteadyPlots
{
    public static void SavePressures(
        string path,
        GasDisplay units,
        IEnumerable<(double Distance, double Squared, double Flow)> points,
        SteadyLeak[] leaks)
    {
        using var figure = new Figure();
        Plot panel = figure.AddPanel(
            "Pressure along the line", units.Distance.Label("From the inlet"), units.Pressure.Label("Pressure"));
        Figure.AddCurve(
            panel,
            points.Select(point => units.Distance.Of(point.Distance)),
            points.Select(point => units.Pressure.Of(Math.Sqrt(point.Squared))),
            Figure.Blue);
        foreach ((int index, SteadyLeak leak) in leaks.Index())
        {
            double at = units.Distance.Of(leak.DistanceFromInlet);
            Figure.AddMarker(panel, at, Figure.Red, LinePattern.Dashed, index == 0 ? "Leak" : "");
        }

        figure.Save(path);
    }

    /// <summary>Against flow with the leak at its first position, and against position at the last flow.</summary>
    public static void SaveSweep(string path, GasDisplay units, SweepRow[] rows)
    {
        (double place, double flow) = (rows[0].DistanceFromInlet, rows[^1].InletStandardFlow);
        (bool flows, bool places) = (rows[0].InletStandardFlow != flow, rows[^1].DistanceFromInlet != place);
        if (!flows && !places)
        {
            throw new InputException("--plot needs a range for --flow or for --leak-at.");
        }

        using var figure = new Figure();
        void Draw(string title, string axis, Func<SweepRow, bool> shown, Func<SweepRow, double> x)
        {
            Color[] colours = [Figure.Grey, Figure.Blue, Figure.Orange, Figure.Green, Figure.Red];
            Plot panel = figure.AddPanel(title, axis, units.Pressure.Label("Outlet pressure"));
            foreach (var (index, curve) in rows.Where(shown).GroupBy(row => row.LeakShare).Index())
            {
                Figure.AddCurve(
                    panel,
                    curve.Select(x),
                    curve.Select(row => units.Pressure.Of(row.OutletPressure ?? double.NaN)),
                    colours[index % colours.Length],
                    curve.Key == 0 ? "No leak" : $"{curve.Key:0.###%}");
            }
        }

        if (flows)
        {
            Draw(
                $"With the leak at {units.Distance.Print(place)}",
                units.Flow.Label("Inlet flow"),
                row => row.DistanceFromInlet == place,
                row => units.Flow.Of(row.InletStandardFlow));
        }

        if (places)
        {
            Draw(
                $"With {units.Flow.Print(flow)} at the inlet",
                units.Distance.Label("Leak's distance from the inlet"),
                row => row.InletStandardFlow == flow,
                row => units.Distance.Of(row.DistanceFromInlet));
        }

        figure.Save(path);
    }

    public static void SavePossibilities(string path, GasDisplay units, SteadyResult result)
    {
        using var figure = new Figure();
        Plot panel = figure.AddPanel(
            result.Possibilities.Count > 0 ? "Leaks that give the measured outlet pressure" : result.Reason,
            units.Distance.Label("From the inlet"),
            units.Flow.Label("Leak"));
        panel.Legend.Alignment = Alignment.UpperLeft;
        Figure.AddCurve(
            panel,
            result.Possibilities.Select(leak => units.Distance.Of(leak.DistanceFromInlet)),
            result.Possibilities.Select(leak => units.Flow.Of(leak.StandardFlow)),
            Figure.Blue);
        foreach (LocatedLeak leak in result.Leaks)
        {
            Figure.AddShade(panel, units.Distance.Of(leak.Low), units.Distance.Of(leak.High), Figure.Red);
            Figure.AddMarker(
                panel, units.Distance.Of(leak.DistanceFromInlet), Figure.Red, LinePattern.Dashed, "From both flows");
        }

        figure.Save(path);
    }
}
