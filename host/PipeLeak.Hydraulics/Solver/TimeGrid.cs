using PipeLeak.Hydraulics.Networks;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>Chooses the one time step that all pipes share. Each must take a whole number of steps to cross.</summary>
internal static class TimeGrid
{
    private const int UsualReaches = 200, MostReaches = 5000, StepsPerEvent = 10;
    private const double GoodFit = 0.005;

    public static int Reaches(RigPipe pipe, double step) => (int)Math.Max(1, Math.Round(pipe.CrossingTime / step));

    /// <summary>The share by which the grid lengthens a pipe's crossing time.</summary>
    public static double Adjustment(RigPipe pipe, double step) => Reaches(pipe, step) * step / pipe.CrossingTime - 1;

    /// <summary>The longest step that resolves pipes and events and fits every pipe, within a bounded grid.</summary>
    public static double ChooseStep(Network network)
    {
        RigPipe[] pipes = [.. network.Pipes.Select(pipe => pipe.Body)];
        double total = pipes.Sum(pipe => pipe.CrossingTime), finest = total / Math.Max(MostReaches, 20 * pipes.Length);
        double coarsest = Math.Max(finest, Math.Min(total / UsualReaches, ShortestEvent(network) / StepsPerEvent));

        // A stub too short for the finest grid gets one reach whatever the step, so it has no say.
        pipes = [.. pipes.Where(pipe => pipe.CrossingTime >= finest)];
        double shortest = pipes.Min(pipe => pipe.CrossingTime);
        int fewest = (int)Math.Ceiling(shortest / coarsest), most = Math.Max(fewest, (int)(shortest / finest));
        return Enumerable.Range(fewest, most - fewest + 1)
            .Select(reaches => shortest / reaches)
            .MinBy(step => Math.Max(GoodFit, pipes.Max(pipe => Math.Abs(Adjustment(pipe, step)))));
    }

    private static double ShortestEvent(Network network)
    {
        Injection[] shots =
            [.. network.Junctions.Select(junction => junction.Generator?.Injection).OfType<Injection>()];
        return network.Valves.Select(valve => valve.Curve)
            .Concat(network.Junctions.Select(junction => junction.DemandCurve))
            .Concat(shots.Select(shot => shot.Curve))
            .SelectMany(curve => curve.Zip(curve.Skip(1), (before, after) => after.Time - before.Time))
            .Concat(shots.Where(shot => shot.Curve.Count == 0).Select(shot => shot.RiseTime / Math.Max(1, shot.Power)))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
    }
}
