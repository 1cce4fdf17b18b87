using PipeLeak.Cli.Plots;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Solver;
using ScottPlot;

namespace PipeLeak.Cli.Wave;

/// <summary>A panel for each gauge of a simulation. A rig's has the times of its echoes marked.</summary>
internal static class TransientPlot
{
    private const int MostPanels = 8;

    public static void Save(string path, Transient run, Rig? rig)
    {
        using var figure = new Figure();
        string cut = run.Traces.Count > MostPanels ? $" (the first {MostPanels} of {run.Traces.Count} gauges)" : "";
        foreach ((string name, double[] heads) in run.Traces.Take(MostPanels))
        {
            Plot panel = figure.AddPanel($"Simulated head at '{name}'{cut}", "Time (s)", "Head (m)");
            Figure.AddCurve(panel, heads.Select((_, i) => i / run.SampleRate), heads, Figure.Blue);
            double margin = Math.Max(0.01, 0.1 * (heads.Max() - heads.Min()));
            panel.Axes.SetLimits(0, heads.Length / run.SampleRate, heads.Min() - margin, heads.Max() + 2 * margin);
            if (rig is not null)
            {
                MarkEchoes(panel, rig);
            }
        }

        figure.Save(path);
    }

    private static void MarkEchoes(Plot panel, Rig rig)
    {
        RigGenerator generator = rig.Generator;
        double EchoFrom(double place) => generator.Injection.Start
            + (generator.BranchLength + 2 * Math.Abs(place - generator.DistanceFromValve)) / rig.Pipe.Speed;

        foreach ((int i, RigLeak leak) in rig.Leaks.Index())
        {
            string legend = i == 0 ? "Leak's echo begins" : "";
            Figure.AddMarker(panel, EchoFrom(leak.DistanceFromValve), Figure.Red, LinePattern.Dashed, legend);
        }

        Figure.AddMarker(panel, EchoFrom(rig.Pipe.Length), Figure.Grey, LinePattern.Dotted, "Reservoir's echo begins");
    }
}
