using PipeLeak.Files.Units;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Models;

/// <summary>A rig file: either the bench of Ko et al., or a general network. docs/lab.md lists the fields.</summary>
internal static class RigFile
{
    /// <summary>Reads the bench layout, which the analysis of a shot needs.</summary>
    public static Rig Read(string path) => ModelFile.Read(path, ReadRig);

    /// <summary>As <see cref="Read"/>, from the file's text.</summary>
    public static Rig Parse(string json) => ModelFile.Parse(json, ReadRig);

    /// <summary>Reads either layout for a simulation. The rig is null for a general network.</summary>
    public static (Network Network, Rig? Rig) ReadAny(string path) => ModelFile.Read<(Network, Rig?)>(path, file =>
    {
        Rig? rig = IsNetwork(file) ? null : ReadRig(file);
        return (rig?.ToNetwork() ?? ReadNetwork(file), rig);
    });

    private static bool IsNetwork(Fields file) =>
        file.Has("junctions") || (file.Has("pipes") && !file.Has("reservoir"));

    private static Rig ReadRig(Fields file)
    {
        if (IsNetwork(file))
        {
            throw new InputException("this is a network, but a rig with pipe, reservoir and generator is needed.");
        }

        var rig = new Rig
        {
            Pipe = file["pipe"].Object(ReadPipe),
            Reservoir = file["reservoir"].Object(tank => new RigReservoir { Head = tank["head"].As(Quantity.Head) }),
            Generator = file["generator"].Object(generator => new RigGenerator
            {
                Head = generator["head"].As(Quantity.Head),
                DistanceFromValve = generator["distanceFromValve"].As(Quantity.Length),
                BranchLength = generator["branchLength"].As(Quantity.Length),
                BranchDiameter = generator["branchDiameter"].As(Quantity.Length),
                Injection = ReadInjection(generator),
            }),
            Leaks = file.Optional("leaks")?.Objects(ReadLeak) ?? [],
            Physics = ReadPhysics(file),
        };
        file.RefuseUnread();
        Plausible.Check(rig);
        return rig;
    }

    private static Network ReadNetwork(Fields file)
    {
        Junction[] junctions = file["junctions"].Objects(ReadJunction);
        var names = new DeclaredNames(junctions.Select(junction => junction.Name));
        NetworkPipe[] pipes = file["pipes"].Objects(
            pipe => new NetworkPipe(names.Of(pipe["from"]), names.Of(pipe["to"]), ReadPipe(pipe)));
        var network = new Network(junctions, pipes)
        {
            Valves = file.Optional("valves")?.Objects(valve => ReadValve(valve, names)) ?? [],
            Gauges = file.Optional("gauges")?.List(names.Of) ?? [],
            Physics = ReadPhysics(file),
        };
        file.RefuseUnread();
        Plausible.Check(network);
        return network;
    }

    private static RigPipe ReadPipe(Fields pipe) => new()
    {
        Length = pipe["length"].As(Quantity.Length),
        Diameter = pipe["diameter"].As(Quantity.Length),
        Friction = pipe["friction"].Number(),
        WaveSpeed = pipe.Optional("waveSpeed")?.As(Quantity.Speed),
        Material = pipe.Optional("material")?.Named(MaterialWords.Named),
        Wall = pipe.Optional("wall")?.As(Quantity.Length),
        Rating = pipe.Optional("rating")?.As(Quantity.Pressure),
        Creep = pipe.Optional("creep")?.Objects(element => new CreepElement
        {
            Compliance = element["compliance"].Number(),
            Time = element["time"].As(Quantity.Time),
        }) ?? [],
    };

    private static Junction ReadJunction(Fields junction) => new(junction["name"].Text())
    {
        Elevation = junction.Optional("elevation")?.As(Quantity.Length) ?? 0,
        Head = junction.Optional("head")?.As(Quantity.Head),
        Demand = junction.Optional("demand")?.As(Quantity.Flow) ?? 0,
        DemandCurve = ReadCurve(junction.Optional("demandCurve")),
        Leak = junction.Optional("leak")?.Object(ReadOrifice),
        Generator = junction.Optional("generator")?.Object(generator =>
            new Generator(generator["head"].As(Quantity.Head), ReadInjection(generator))),
    };

    private static Valve ReadValve(Fields valve, DeclaredNames junctions) =>
        new(junctions.Of(valve["from"]), junctions.Of(valve["to"]), valve["area"].As(Quantity.Area))
        {
            Curve = ReadCurve(valve.Optional("curve")),
        };

    private static RigLeak ReadLeak(Fields leak)
    {
        (double flow, double growth) = ReadOrifice(leak);
        return new()
        {
            DistanceFromValve = leak["distanceFromValve"].As(Quantity.Length),
            Flow = flow,
            AreaGrowth = growth,
        };
    }

    private static Orifice ReadOrifice(Fields leak) =>
        new(leak["flow"].As(Quantity.Flow), leak.Optional("areaGrowth")?.As(Quantity.Fraction) ?? 0);

    private static Injection ReadInjection(Fields generator)
    {
        var usual = new Injection();
        return generator.Optional("injection")?.Object(injection => new Injection
        {
            Start = injection.Optional("start")?.As(Quantity.Time) ?? usual.Start,
            RiseTime = injection.Optional("riseTime")?.As(Quantity.Time) ?? usual.RiseTime,
            Power = injection.Optional("power")?.Number() ?? usual.Power,
            Curve = ReadCurve(injection.Optional("curve")),
            ValveArea = injection.Optional("valveArea")?.As(Quantity.Area),
            GasVolume = injection.Optional("gasVolume")?.As(Quantity.Volume),
        }) ?? usual;
    }

    private static Physics ReadPhysics(Fields file) => file.Optional("physics")?.Object(physics => new Physics
    {
        UnsteadyFriction = physics.Optional("unsteadyFriction")?.Flag() ?? false,
        Cavitation = physics.Optional("cavitation")?.Flag() ?? false,
        AirFraction = physics.Optional("airFraction")?.As(Quantity.Fraction) ?? 0,
    }) ?? new();

    private static CurvePoint[] ReadCurve(Field? curve) => curve?.Objects(point => new CurvePoint
    {
        Time = point["time"].As(Quantity.Time),
        Share = point["share"].As(Quantity.Fraction),
    }) ?? [];
}
