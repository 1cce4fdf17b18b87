using System.Globalization;
using System.Text.RegularExpressions;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>Reads the pipework of an EPANET input file.</summary>
/// <remarks>Coordinates and vertices are a drawing in no stated system, so they give no length or route.</remarks>
internal sealed partial class EpanetFile
{
    private static readonly string[] UsFlows = ["CFS", "GPM", "MGD", "IMGD", "AFD"];
    private static readonly string[] SiFlows = ["LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI"];

    private static readonly string[] Sections =
    [
        "TITLE", "JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "TAGS", "DEMANDS", "STATUS",
        "PATTERNS", "CURVES", "CONTROLS", "RULES", "ENERGY", "EMITTERS", "LEAKAGE", "QUALITY", "SOURCES", "REACTIONS",
        "MIXING", "TIMES", "REPORT", "OPTIONS", "COORDINATES", "VERTICES", "LABELS", "BACKDROP", "ROUGHNESS",
    ];

    private readonly Dictionary<string, List<Row>> _rows = Sections.ToDictionary(name => name, _ => new List<Row>());
    private readonly Dictionary<string, int> _joints = [];
    private readonly Dictionary<string, Link> _links = [];

    public static PipeNetwork Parse(string text)
    {
        var file = new EpanetFile();
        file.Split(text);
        if (file._rows["PIPES"] is [])
        {
            throw new InputException("It is neither GeoJSON nor an EPANET file with [PIPES].");
        }

        Dictionary<int, string> tanks = file.ReadJoints();
        file.ReadLinks();
        file.ReadTagsAndStatus();
        return file.ToNetwork() with { Tanks = tanks };
    }

    [GeneratedRegex("\"(?<word>[^\"]*)\"|(?<word>\\S+)")]
    private static partial Regex Token();

    [GeneratedRegex(@"\bmaterial\s*[=:]\s*([^,;]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Labelled();

    /// <summary>A remark counts only if it is a material or labels one: "relay in PVC" does neither.</summary>
    private static string? MaterialIn(string remark) =>
        Labelled().Match(remark) is { Success: true } label ? label.Groups[1].Value.Trim()
        : MaterialWords.Find(remark) is null ? null : remark.Trim();

    private void Split(string text)
    {
        List<Row>? section = null;
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            string[] parts = line.ToString().Split(';', 2, StringSplitOptions.TrimEntries);
            var row = new Row(++number, parts[0], parts is [_, var comment] ? comment : "");
            if (row.Text.StartsWith('['))
            {
                string name = row.Text[1..].Split(']')[0].Trim().ToUpperInvariant();
                if (name == "END")
                {
                    return;
                }

                section = _rows.GetValueOrDefault(name) ?? (section == _rows["TITLE"] ? section : throw row.Refusal(
                    $"EPANET has no such section. Its sections are {string.Join(", ", Sections)}."));
            }
            else if (row.Text != "")
            {
                section?.Add(row);
            }
        }
    }

    private Dictionary<int, string> ReadJoints()
    {
        Dictionary<int, string> tanks = [];
        foreach (string section in new[] { "JUNCTIONS", "RESERVOIRS", "TANKS" })
        {
            foreach (Row row in _rows[section])
            {
                if (!_joints.TryAdd(row.Words[0], _joints.Count))
                {
                    throw row.Refusal($"a second node is named '{row.Words[0]}'.");
                }

                if (section != "JUNCTIONS")
                {
                    tanks[_joints.Count - 1] = row.Words[0];
                }
            }
        }

        return tanks;
    }

    /// <summary>The flow unit sets the others. EPANET's default is GPM.</summary>
    private (double Length, double Diameter) ReadUnits()
    {
        Row? row = _rows["OPTIONS"].FindLast(o => o.Words[0].StartsWith("UNIT", StringComparison.OrdinalIgnoreCase));
        string flow = row?.Word(1, "flow unit").ToUpperInvariant() ?? "GPM";
        return UsFlows.Contains(flow) ? (Quantity.Foot, Quantity.Inch)
            : SiFlows.Contains(flow) ? (1, 1e-3)
            : throw row!.Refusal($"'{flow}' is none of the flow units {string.Join(", ", UsFlows.Concat(SiFlows))}.");
    }

    private void ReadLinks()
    {
        (double length, double diameter) = ReadUnits();
        foreach (Row row in _rows["PIPES"])
        {
            Add(row, Between(row, "pipe") with
            {
                Length = length * row.Positive(3, "length"),
                Diameter = diameter * row.Positive(4, "diameter"),
                IsClosed = row.Words.Length > 6 && row.SaysClosed(Math.Min(row.Words.Length - 1, 7)),
                Material = MaterialIn(row.Comment),
            });
        }

        _rows["PUMPS"].ForEach(row => Add(row, Between(row, "pump") with { Kind = LinkKind.Pump }));
        _rows["VALVES"].ForEach(row => Add(row, Between(row, "valve") with { Kind = LinkKind.Valve }));
    }

    private void ReadTagsAndStatus()
    {
        foreach (Row row in _rows["TAGS"].Where(row => row.Words[0].Equals("LINK", StringComparison.OrdinalIgnoreCase)))
        {
            Link link = LinkAt(row, 1);
            string tag = string.Join(' ', row.Words[2..]);

            // A tag that the table lacks may be a zone, or a material such as GRP. Kept, it draws a warning.
            _links[row.Words[1]] = link with { Material = MaterialIn(tag) ?? link.Material ?? tag };
        }

        foreach (Row row in _rows["STATUS"])
        {
            _links[row.Words[0]] = LinkAt(row, 0) with { IsClosed = row.SaysClosed(1) };
        }
    }

    /// <summary>Gives each valve a joint in its middle, so that it can be picked as a node can.</summary>
    private PipeNetwork ToNetwork()
    {
        List<Valve> valves = [.. _joints.Select(joint => new Valve(joint.Key, joint.Value))];
        List<Link> links = [];
        foreach ((string id, Link link) in _links)
        {
            if (link.Kind == LinkKind.Valve)
            {
                Link half = link with { Middle = valves.Count };
                links.AddRange(half with { To = valves.Count }, half with { From = valves.Count });
                valves.Add(new Valve(_joints.ContainsKey(id) ? $"valve:{id}" : id, valves.Count));
            }
            else
            {
                links.Add(link);
            }
        }

        return new PipeNetwork(valves.Count, links, valves);
    }

    private void Add(Row row, Link link)
    {
        if (!_links.TryAdd(row.Words[0], link))
        {
            throw row.Refusal($"a second link is named '{row.Words[0]}'.");
        }
    }

    private Link Between(Row row, string kind) => new($"{kind} {row.Words[0]}", JointAt(row, 1), JointAt(row, 2), 0);

    private int JointAt(Row row, int index) => _joints.TryGetValue(row.Word(index, "node"), out int joint)
        ? joint
        : throw row.Refusal($"there is no junction, reservoir or tank '{row.Words[index]}'.");

    private Link LinkAt(Row row, int index) => _links.GetValueOrDefault(row.Word(index, "link"))
        ?? throw row.Refusal($"there is no pipe, pump or valve '{row.Words[index]}'.");

    private sealed record Row(int Number, string Text, string Comment)
    {
        public string[] Words => field ??= [.. Token().Matches(Text).Select(word => word.Groups[1].Value)];

        public string Word(int index, string what) =>
            index < Words.Length ? Words[index] : throw Refusal($"the {what} is missing.");

        public double Positive(int index, string what) => ToNumber(Word(index, what)) is > 0 and < 1e9 and double value
            ? value
            : throw Refusal($"the {what} must be a number above zero, not '{Words[index]}'.");

        /// <summary>A number here is a setting or a loss coefficient, and closes nothing.</summary>
        public bool SaysClosed(int index) => Word(index, "status").ToUpperInvariant() switch
        {
            "CLOSED" => true,
            "OPEN" or "CV" or "ACTIVE" => false,
            var word when ToNumber(word) is not null => false,
            _ => throw Refusal($"the status must be Open, Closed or CV, not '{Words[index]}'."),
        };

        public InputException Refusal(string cause) => new($"Line {Number}: {cause}");

        private static double? ToNumber(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }
}
