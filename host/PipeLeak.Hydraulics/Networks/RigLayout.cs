namespace PipeLeak.Hydraulics.Networks;

/// <summary>Lays a rig out as a network, with a junction at the gauge and at each leak.</summary>
internal static class RigLayout
{
    public const string Gauge = "gauge";

    public static Network ToNetwork(this Rig rig)
    {
        Plausible.Check(rig);
        Plausible.CheckWaveSpeed(rig.Pipe, "pipe");
        RigGenerator generator = rig.Generator;
        SortedDictionary<double, Junction> line = new()
        {
            [0] = new("valve"),
            [rig.Pipe.Length] = new("reservoir") { Head = rig.Reservoir.Head },
            [generator.DistanceFromValve] = new(Gauge),
        };
        foreach ((int index, RigLeak leak) in rig.Leaks.Index().Where(leak => leak.Item.Flow > 0))
        {
            Junction place = line.GetValueOrDefault(leak.DistanceFromValve) ?? new($"leaks[{index}]");
            line[leak.DistanceFromValve] = place with { Leak = Merge(place.Leak, leak) };
        }

        var source = new Junction("generator") { Generator = new(generator.Head, generator.Injection) };
        RigPipe branch = rig.Pipe with
        {
            Length = generator.BranchLength,
            Diameter = generator.BranchDiameter,
            WaveSpeed = rig.Pipe.ExpectedWaveSpeed(),
            Creep = [],
        };
        IEnumerable<NetworkPipe> main = line.Zip(line.Skip(1), (near, far) =>
            new NetworkPipe(near.Value.Name, far.Value.Name, rig.Pipe with { Length = far.Key - near.Key }));
        return new Network([.. line.Values, source], [.. main, new(source.Name, Gauge, branch)])
        {
            Physics = rig.Physics,
            Gauges = [Gauge],
        };
    }

    private static Orifice Merge(Orifice? first, RigLeak second) => first is null
        ? new(second.Flow, second.AreaGrowth)
        : new(
            first.Flow + second.Flow,
            double.Lerp(first.AreaGrowth, second.AreaGrowth, second.Flow / (first.Flow + second.Flow)));
}
