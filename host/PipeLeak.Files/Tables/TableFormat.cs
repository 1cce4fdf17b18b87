using System.Text;

namespace PipeLeak.Files.Tables;

/// <summary>What is known of a table where its file leaves it open. Null is "find out".</summary>
internal sealed record TableFormat
{
    public Encoding? Encoding { get; init; }

    public bool? DecimalComma { get; init; }

    public DateOrder? Dates { get; init; }

    /// <summary>Seconds in one unit of a time column whose heading gives none.</summary>
    public double? TimeUnit { get; init; }

    /// <summary>Rows a second.</summary>
    public double? Rate { get; init; }

    public string? Sheet { get; init; }

    public Prompt Prompt { get; init; }

    /// <summary>With a rate, no column need be known for the times.</summary>
    public bool MayLackHeadings => Rate is not null;

    public bool SaysAnything => this != new TableFormat { Prompt = Prompt };
}
