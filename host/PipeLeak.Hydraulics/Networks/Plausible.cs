using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Networks;

/// <summary>Refuses an impossible rig or network, naming the field as its file does.</summary>
internal static class Plausible
{
    // The steady state is a dense solve.
    private const int MostJunctions = 1000;
    private const double MostHead = 1e4, MostFlow = 1e3, MostTime = 1e6;

    public static void Check(Rig rig)
    {
        RigGenerator generator = rig.Generator;
        Check(rig.Pipe, "pipe");
        Within(rig.Reservoir.Head, 0.01, MostHead, "reservoir.head", "m");
        Within(generator.Head, 0, MostHead, "generator.head", "m");
        Demand(generator.Head != rig.Reservoir.Head, "generator.head must differ from reservoir.head to make a wave.");
        Along(rig.Pipe, generator.DistanceFromValve, "generator.distanceFromValve");
        Within(generator.BranchLength, 1e-3, 1e4, "generator.branchLength", "m");
        Within(generator.BranchDiameter, 1e-3, 20, "generator.branchDiameter", "m");
        Check(generator.Injection, "generator.injection");
        Check(rig.Physics);
        Demand(rig.Leaks.Count <= 100, "leaks may hold at most 100 entries.");
        foreach ((int i, RigLeak leak) in rig.Leaks.Index())
        {
            Along(rig.Pipe, leak.DistanceFromValve, $"leaks[{i}].distanceFromValve");
            Check(new Orifice(leak.Flow, leak.AreaGrowth), $"leaks[{i}]");
        }
    }

    public static void Check(Network network)
    {
        Demand(network.Pipes.Count > 0, "pipes must hold at least one pipe.");
        Demand(network.Junctions.Count <= MostJunctions, $"junctions may hold at most {MostJunctions} entries.");
        HashSet<string> names = [], piped = [.. network.Pipes.SelectMany(pipe => new[] { pipe.From, pipe.To })];
        foreach ((int i, Junction junction) in network.Junctions.Index())
        {
            Demand(names.Add(junction.Name), $"junctions[{i}].name repeats '{junction.Name}'.");
            Check(junction, $"junctions[{i}]");
        }

        foreach ((int i, NetworkPipe pipe) in network.Pipes.Index())
        {
            CheckEnds(names, pipe.From, pipe.To, $"pipes[{i}]");
            Check(pipe.Body, $"pipes[{i}]");
            CheckWaveSpeed(pipe.Body, $"pipes[{i}]");
        }

        foreach ((int i, Valve valve) in network.Valves.Index())
        {
            CheckEnds(names, valve.From, valve.To, $"valves[{i}]");
            Within(valve.Area, 1e-12, 1e3, $"valves[{i}].area", "m²");
            Check(valve.Curve, 0, 1, $"valves[{i}].curve");
        }

        foreach ((int i, Junction junction) in network.Junctions.Index())
        {
            Demand(
                junction.Head is not null || piped.Contains(junction.Name),
                $"junctions[{i}] ('{junction.Name}') needs a pipe, or a head to make it a reservoir.");
        }

        foreach ((int i, string gauge) in network.Gauges.Index())
        {
            Known(names, gauge, $"gauges[{i}]");
        }

        Check(network.Physics);
    }

    public static void CheckWaveSpeed(RigPipe pipe, string field) => Demand(
        pipe.ExpectedWaveSpeed() is not null,
        $"A simulation needs {field}.waveSpeed, or {field}.material and {field}.wall.");

    private static void Check(RigPipe pipe, string field)
    {
        Within(pipe.Length, 1e-6, 1e6, $"{field}.length", "m");
        Within(pipe.Diameter, 1e-3, 20, $"{field}.diameter", "m");
        Within(pipe.Friction, 0, 1, $"{field}.friction");
        Within(pipe.WaveSpeed, 10, 2000, $"{field}.waveSpeed", "m/s");
        Within(pipe.Wall, 1e-5, 2 * pipe.Diameter, $"{field}.wall", "m");
        Within(pipe.Rating, 1e3, 1e9, $"{field}.rating", "Pa");
        Demand(pipe.Creep.Count == 0 || pipe.Wall is not null, $"{field}.creep needs {field}.wall.");
        Demand(pipe.Creep.Count <= 10, $"{field}.creep may hold at most 10 elements.");
        foreach ((int i, CreepElement element) in pipe.Creep.Index())
        {
            Within(element.Compliance, 0, 1e-6, $"{field}.creep[{i}].compliance", "1/Pa");
            Within(element.Time, 1e-6, MostTime, $"{field}.creep[{i}].time", "s");
        }
    }

    private static void Check(Junction junction, string field)
    {
        Within(junction.Elevation, -MostHead, MostHead, $"{field}.elevation", "m");
        Within(junction.Head, junction.Elevation, MostHead, $"{field}.head", "m");
        Within(junction.Demand, -MostFlow, MostFlow, $"{field}.demand", "m³/s");
        Check(junction.DemandCurve, -1e3, 1e3, $"{field}.demandCurve");
        Demand(
            junction is { Head: null } or { Demand: 0, Leak: null, Generator: null },
            $"{field}.head makes it a reservoir, which can have no demand, leak or generator.");
        if (junction.Leak is { } leak)
        {
            Check(leak, $"{field}.leak");
        }

        if (junction.Generator is { } generator)
        {
            Within(generator.Head, junction.Elevation, MostHead, $"{field}.generator.head", "m");
            Check(generator.Injection, $"{field}.generator.injection");
        }
    }

    private static void Check(Orifice leak, string field)
    {
        Within(leak.Flow, 0, MostFlow, $"{field}.flow", "m³/s");
        Within(leak.AreaGrowth, 0, 1, $"{field}.areaGrowth", "for each metre");
    }

    private static void Check(Injection injection, string field)
    {
        Within(injection.Start, 0, MostTime, $"{field}.start", "s");
        Within(injection.RiseTime, 0, MostTime, $"{field}.riseTime", "s");
        Within(injection.Power, 0.01, 100, $"{field}.power");
        Within(injection.ValveArea, 1e-12, 1e3, $"{field}.valveArea", "m²");
        Within(injection.GasVolume, 1e-9, 1e6, $"{field}.gasVolume", "m³");
        Demand(injection is { GasVolume: null } or { ValveArea: not null }, $"{field}.gasVolume needs a valveArea.");
        Check(injection.Curve, 0, injection.ValveArea is null ? 2 : 1, $"{field}.curve");
    }

    private static void Check(Physics physics) => Within(physics.AirFraction, 0, 0.05, "physics.airFraction");

    private static void Check(IReadOnlyList<CurvePoint> curve, double least, double most, string field)
    {
        foreach ((int i, CurvePoint point) in curve.Index())
        {
            Within(point.Time, 0, MostTime, $"{field}[{i}].time", "s");
            Within(point.Share, least, most, $"{field}[{i}].share");
            Demand(i == 0 || point.Time > curve[i - 1].Time, $"{field}[{i}].time must be later than the one before.");
        }
    }

    private static void CheckEnds(HashSet<string> names, string from, string to, string field)
    {
        Known(names, from, $"{field}.from");
        Known(names, to, $"{field}.to");
        Demand(from != to, $"{field}.to must differ from {field}.from.");
    }

    private static void Known(HashSet<string> names, string name, string field) =>
        Demand(names.Contains(name), $"{field} is '{name}', but no junction has that name.");

    private static void Along(RigPipe pipe, double distance, string field) => Demand(
        distance >= 0 && distance < pipe.Length,
        $"{field} must be from 0 to under pipe.length ({pipe.Length:G6} m), not {distance:G6}.");

    private static void Within(double? value, double least, double most, string field, string unit = "") => Demand(
        value is null || (value >= least && value <= most),
        $"{field} must be from {least:G6} to {$"{most:G7} {unit}".TrimEnd()}, not {value:G6}.");

    private static void Demand(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }
}
