using PipeLeak.Cli.Plots;
using ScottPlot;

namespace PipeLeak.Cli.Gas;

/// <summary>The pressures, flows and line pack of a simulated gas network.</summary>
internal static class NetworkPlot
{
    private static readonly Color[] Colours =
        [Figure.Blue, Figure.Orange, Figure.Green, Figure.Red, Figure.Grey, Color.FromHex("#CC79A7")];

    public static void Save(string path, NetworkHistory history)
    {
        using var figure = new Figure();
        (double seconds, string timeLabel) = history.Times[^1] > 7200 ? (3600, "Time (h)") : (1, "Time (s)");
        void Draw(string title, string label, NetworkTrace[] traces, double unit)
        {
            string cut = traces.Length > Colours.Length ? $" (the first {Colours.Length} of {traces.Length})" : "";
            Plot panel = figure.AddPanel($"Simulated {title}{cut}", timeLabel, label);
            foreach ((NetworkTrace trace, Color colour) in traces.Zip(Colours))
            {
                IEnumerable<double> values = trace.Values.Select(value => value / unit);
                Figure.AddCurve(panel, history.Times.Select(time => time / seconds), values, colour, trace.Name);
            }

            TraceSummary[] drawn = [.. traces.Take(Colours.Length).Select(trace => trace.Summary)];
            (double low, double high) = (drawn.Min(one => one.Lowest) / unit, drawn.Max(one => one.Highest) / unit);
            double margin = Math.Max(1e-3, 0.08 * (high - low));
            panel.Axes.SetLimits(0, history.Times[^1] / seconds, low - margin, high + 4 * margin);
        }

        Draw("pressure", "Pressure (bara)", history.Pressures, 1e5);
        Draw("flow", "Flow (kg/s)", history.Flows, 1);
        Draw("line pack", "Gas in the pipes (t)", [history.LinePack], 1e3);
        figure.Save(path);
    }
}
