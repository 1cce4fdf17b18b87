using System.Globalization;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;

namespace PipeLeak.Hardware.Tests;

/// <summary>Reads the files in hardware/.</summary>
internal static class Design
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "hardware", name);

    /// <summary>The rows of a CSV file, without its header.</summary>
    public static IEnumerable<string[]> Csv(string name)
    {
        using var parser = new TextFieldParser(PathOf(name)) { Delimiters = [","] };
        parser.ReadLine();
        while (parser.ReadFields() is { } fields)
        {
            yield return fields;
        }
    }

    /// <summary>The rows of the Markdown table whose first column has this heading.</summary>
    public static string[][] Table(string page, string heading) =>
    [
        .. File.ReadLines(PathOf(page))
            .SkipWhile(line => !line.StartsWith($"| {heading} |", StringComparison.Ordinal))
            .Skip(2)
            .TakeWhile(line => line.StartsWith('|'))
            .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
    ];

    /// <summary>The number with which a cell begins, as in "±1.5 V".</summary>
    public static double Number(string cell) => double.Parse(
        cell.Split(' ')[0].TrimStart('±').Replace('−', '-'), CultureInfo.InvariantCulture);

    /// <summary>A row of the scale factors in pins.md.</summary>
    public static double Scale(string quantity) =>
        Number(Table("pins.md", "Quantity").Single(row => row[0] == quantity)[1]);

    /// <summary>Every reference in the bill of materials, with its value.</summary>
    public static Dictionary<string, string> Parts() => Csv("bom.csv")
        .SelectMany(row => row[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(part => (part, row[2])))
        .ToDictionary();

    /// <summary>In ohms or farads, from the bill of materials.</summary>
    public static double Value(string reference)
    {
        string text = Parts()[reference];
        double scale = text[^1] switch { 'M' => 1e6, 'k' => 1e3, 'u' => 1e-6, 'n' => 1e-9, _ => 1 };
        return scale * Number(text.TrimEnd('M', 'k', 'u', 'n'));
    }

    public static double Divider(string upper, string lower) => Value(lower) / (Value(upper) + Value(lower));

    /// <summary>The schematic's labels of one class, each with the next: a part's value, or a pin's net.</summary>
    public static IEnumerable<(string Label, string Next)> Labels(string kind)
    {
        XElement[] texts = [.. XDocument.Load(PathOf("schematic.svg")).Descendants()
            .Where(element => element.Name.LocalName == "text")];
        return texts.Zip(texts.Skip(1).Select(text => text.Value).Append(""))
            .Where(pair => pair.First.Attribute("class")?.Value == kind)
            .Select(pair => (pair.First.Value, pair.Second));
    }
}
