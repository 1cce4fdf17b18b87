using System.Globalization;
using PipeLeak.Gas.Transient;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Models;

/// <summary>Reads a network (.net) and a scenario (.ini) in the format of Himpe and Grundel's morgen.</summary>
/// <remarks>
/// A junction with one edge is a supply if the edge leaves it, and a demand if the edge enters it. The scenario
/// lists each kind by rising number, and holds every value until its next time.
/// </remarks>
internal sealed class MorgenFile
{
    private const double Bar = 1e5, ZeroCelsius = 273.15;

    private readonly Dictionary<string, string> _settings = [];
    private readonly string _scenario;

    private MorgenFile(string scenario)
    {
        _scenario = scenario;
        foreach ((string line, string place) in Lines(scenario))
        {
            if (line.Split('=', StringSplitOptions.TrimEntries) is not [var key, var value]
                || !_settings.TryAdd(key, value))
            {
                throw new InputException($"{place} must be 'key = value', with a key of its own.");
            }
        }
    }

    public static GasScenario Read(string network, string scenario) =>
        new MorgenFile(scenario).Build([.. Lines(network).Select(line => Edge.Parse(line.Text, line.Place))]);

    private static List<(string Text, string Place)> Lines(string path)
    {
        return
        [
            .. ModelFile.Text(path).ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries)
                .Select((text, i) => (Text: text, $"{path}, line {i + 1}"))
                .Where(line => line.Text is not ("" or ['#', ..])),
        ];
    }

    private static double Number(string text, string place) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new InputException($"{place}: '{text}' is not a number.");

    private GasScenario Build(Edge[] edges)
    {
        var (leaving, entering) = (edges.ToLookup(edge => edge.From), edges.ToLookup(edge => edge.To));
        int[] numbers = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct().Order()];
        var pressures = Columns("up", Bar, [.. numbers.Where(n => leaving[n].Count() == 1 && !entering.Contains(n))]);
        var demands = Columns("uq", 1, [.. numbers.Where(n => entering[n].Count() == 1 && !leaving.Contains(n))]);
        int[] compressors = [.. Enumerable.Range(0, edges.Length).Where(i => edges[i].Kind == "C")];
        var setPoints = Columns("cp", Bar, compressors);
        GasJunction Junction(int n) =>
            new($"{n}") { Pressure = pressures.GetValueOrDefault(n), Demand = demands.GetValueOrDefault(n) };
        GasLink Link(int i, Edge edge) => edge.Kind == "C"
            ? GasLink.Booster($"C{i + 1}", $"{edge.From}", $"{edge.To}", setPoints[i])
            : GasLink.Valve($"{edge.Kind}{i + 1}", $"{edge.From}", $"{edge.To}");

        var network = new GasNetwork(
            Math.Sqrt(Value("Rs") * (Value("T0") + ZeroCelsius)),
            [.. numbers.Select(Junction)],
            [.. edges.Index().Where(edge => edge.Item.Kind == "P").Select(edge => edge.Item.Pipe(edge.Index + 1))])
        {
            Links = [.. edges.Index().Where(edge => edge.Item.Kind != "P").Select(edge => Link(edge.Index, edge.Item))],
        };
        return new(network)
        {
            Duration = Value("tH") > 0 ? Value("tH") : throw new InputException($"{_scenario}: tH must be above zero."),
        };
    }

    private string Setting(string key) =>
        _settings.GetValueOrDefault(key) ?? throw new InputException($"{_scenario}: {key} is missing.");

    private double Value(string key) => Number(Setting(key), $"{_scenario}, {key}");

    private double[][] Rows(string key) =>
    [
        .. Setting(key).Split('|')
            .Select(row => row.Split(';').Select(text => Number(text, $"{_scenario}, {key}")).ToArray()),
    ];

    /// <summary>A schedule for each owner, from one row for all times or from a row for each.</summary>
    private Dictionary<int, Schedule> Columns(string key, double unit, int[] owners)
    {
        if (owners.Length == 0)
        {
            return [];
        }

        (double[][] rows, double[][] times) = (Rows(key), Rows("ut"));
        if (rows.FirstOrDefault(row => row.Length != owners.Length) is { } wrong)
        {
            throw new InputException(
                $"{_scenario}: {key} has {wrong.Length} values at a time, but the network needs {owners.Length}.");
        }

        return rows.Length == 1 || rows.Length == times.Length
            ? owners.Index().ToDictionary(
                owner => owner.Item,
                owner => Schedule.Stairs([.. rows.Select((row, i) => (times[i][0], unit * row[owner.Index]))]))
            : throw new InputException($"{_scenario}: {key} has {rows.Length} times, but ut has {times.Length}.");
    }

    private sealed record Edge(string Kind, int From, int To, double[] Sizes)
    {
        public static Edge Parse(string line, string place)
        {
            string[] cells = line.Split(',', StringSplitOptions.TrimEntries);
            return cells is ["P", _, _, _, _, _, _] or ["S" or "V" or "C", _, _, ..]
                && int.TryParse(cells[1], out int from) && int.TryParse(cells[2], out int to)
                ? new(cells[0], from, to, cells[0] == "P" ? [.. cells[3..].Select(text => Number(text, place))] : [])
                : throw new InputException(
                    $"{place} must be P,from,to,length,diameter,height,roughness or S, V or C with from,to.");
        }

        public GasPipe Pipe(int number) =>
            new($"P{number}", $"{From}", $"{To}", Sizes[0], Sizes[1], GasFriction.Colebrook(Sizes[3]))
            {
                Rise = Sizes[2],
            };
    }
}
