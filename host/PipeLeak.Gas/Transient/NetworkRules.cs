using PipeLeak.Pipes;

namespace PipeLeak.Gas.Transient;

/// <summary>Refuses a network that cannot be solved, by the name of the part at fault.</summary>
internal static class NetworkRules
{
    public static void Check(GasNetwork network)
    {
        Need(network.SoundSpeed is >= 50 and <= 2000, "The gas's sound speed must be from 50 to 2000 m/s.");
        Need(network.Viscosity is >= 1e-6 and <= 1e-3, "The gas's viscosity must be from 1e-6 to 1e-3 Pa·s.");
        Need(network.Pipes.Count > 0, "A network needs at least one pipe.");
        Need(network.Junctions.Any(junction => junction.Pressure is not null), "No junction holds a pressure.");
        Dictionary<string, GasJunction> junctions = [];
        foreach (GasJunction junction in network.Junctions)
        {
            string it = $"Junction '{junction.Name}'";
            Need(junctions.TryAdd(junction.Name, junction), $"{it} is given twice.");
            Need(junction.Pressure is null || junction.Demand is null, $"{it} has both a pressure and a demand.");
            Need(junction.Pressure is not { Least: <= 0 }, $"{it} needs an absolute pressure above zero.");
            Need(double.IsFinite(junction.Elevation), $"{it} needs a finite elevation.");
        }

        HashSet<string> names = [];
        foreach ((string name, string from, string to) in network.Pipes.Select(pipe => (pipe.Name, pipe.From, pipe.To))
            .Concat(network.Links.Select(link => (link.Name, link.From, link.To))))
        {
            Need(names.Add(name), $"Two pipes or links are named '{name}'.");
            Need(junctions.ContainsKey(from), $"'{name}' starts at '{from}', which is not a junction.");
            Need(junctions.ContainsKey(to), $"'{name}' ends at '{to}', which is not a junction.");
            Need(from != to, $"'{name}' starts and ends at '{from}'.");
        }

        foreach (GasPipe pipe in network.Pipes)
        {
            Check(pipe, pipe.Rise ?? junctions[pipe.To].Elevation - junctions[pipe.From].Elevation);
        }

        foreach (GasLink link in network.Links)
        {
            Check(link);
        }

        var lengths = network.Pipes.ToDictionary(pipe => pipe.Name, pipe => pipe.Length);
        foreach (NetworkLeak leak in network.Leaks)
        {
            string it = $"The leak on '{leak.Pipe}'";
            Need(lengths.TryGetValue(leak.Pipe, out double length), $"{it} names no pipe.");
            Need(leak.Distance >= 0 && leak.Distance <= length, $"{it} must lie from 0 to {length} m along it.");
            Need(leak.Flow is null != leak.Area is null, $"{it} needs either a flow or an area.");
            Need((leak.Flow ?? leak.Area)!.Least >= 0, $"{it} cannot be negative.");
        }
    }

    private static void Check(GasPipe pipe, double rise)
    {
        string it = $"Pipe '{pipe.Name}'";
        Need(pipe.Length is >= 0.01 and <= 1e7, $"{it} must be 1 cm to 10,000 km long, not {pipe.Length} m.");
        Need(pipe.Diameter is >= 1e-3 and <= 10, $"{it} must have a bore of 1 mm to 10 m, not {pipe.Diameter} m.");
        Need(pipe.Friction.Roughness <= pipe.Diameter / 10, $"{it} has a roughness of over a tenth of its bore.");
        Need(Math.Abs(rise) <= pipe.Length, $"{it} cannot climb {rise} m in a length of {pipe.Length} m.");
    }

    private static void Check(GasLink link)
    {
        double least = link.Setting.Least;
        Need(link.Kind != LinkKind.Compressor || least >= 1, $"'{link.Name}' needs a ratio of 1 or more.");
        Need(link.Kind == LinkKind.Valve || least > 0, $"'{link.Name}' needs an absolute set point above zero.");
    }

    private static void Need(bool holds, string refusal)
    {
        if (!holds)
        {
            throw new InputException(refusal);
        }
    }
}
