using System.Globalization;
using System.Text.RegularExpressions;

namespace PipeLeak.Files.Tables;

/// <summary>Which part of a date such as 01/02/03 comes first.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>A date, a time of day or both, as ticks. They are UTC where the text gave a zone.</summary>
internal readonly partial record struct Moment(long Ticks, bool HasDate, bool HasZone)
{
    private static readonly string[] Formats = ["yyyy M d", "yy M d", "yyyy MMM d", "yy MMM d", "yyyy MMMM d"];

    // Excel's British and German abbreviations, where they are not the American ones.
    private static readonly Dictionary<string, string> Months = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Sept"] = "Sep",
        ["Mrz"] = "Mar",
        ["Mär"] = "Mar",
        ["Mai"] = "May",
        ["Okt"] = "Oct",
        ["Dez"] = "Dec",
    };

    // Hours east of Greenwich, for Europe, Korea, Japan and North America.
    private static readonly Dictionary<string, int> Zones = new[]
    {
        ("Z UTC GMT WET", 0), ("WEST BST CET", 1), ("CEST EET", 2), ("EEST", 3), ("KST JST", 9),
        ("EDT", -4), ("EST CDT", -5), ("CST MDT", -6), ("MST PDT", -7), ("PST", -8),
    }.SelectMany(zone => zone.Item1.Split(' ').Select(name => (name, zone.Item2))).ToDictionary();

    public static bool IsMoment(string cell) => InAnyOrder(cell) is not null;

    public static Moment? InAnyOrder(string cell) =>
        Parse(cell, DateOrder.DayFirst) ?? Parse(cell, DateOrder.MonthFirst) ?? Parse(cell, DateOrder.YearFirst);

    /// <summary>Whether it starts with a whole year, or has no date, so that its like read one way only.</summary>
    public static bool ShowsItsOrder(string cell) =>
        InAnyOrder(cell) is { HasDate: false } || (cell.Length > 4 && cell[..4].All(char.IsAsciiDigit));

    public static Moment? Parse(string cell, DateOrder order)
    {
        if (cell is "" or { Length: > 60 }
            || Pattern().Match(Compact().Replace(cell, "$1-$2-$3 $4:$5:$6")) is not { Success: true } match)
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value;
        double Number(string name) => Numeral.Parse(Part(name).Replace(',', '.'), false) ?? 0;

        (bool dated, string half) = (Part("a") != "", Part("half").ToUpperInvariant());
        double hours = half == "" ? Number("h") : Number("h") % 12 + (half is "PM" or "오후" ? 12 : 0);
        double zone = (Part("sign") == "-" ? -60 : 60) * (60 * Number("zh") + Number("zm"));
        int named = 0;
        if (Part("name") != "" && !Zones.TryGetValue(Part("name").ToUpperInvariant(), out named))
        {
            return null;
        }

        long ticks = (long)Math.Round((3600 * (hours - named) + 60 * Number("m") + Number("s") - zone) * 1e7);
        long? day = dated ? Day(Part("a"), Part("b"), Part("c"), order) : 0;
        return day is null || (dated && hours > 24) ? null : new Moment(day.Value + ticks, dated, Part("zone") != "");
    }

    public StartTime ToStartTime() => new(
        HasDate ? (int)(Ticks / TimeSpan.TicksPerDay) : null,
        TimeSpan.FromTicks(Ticks % TimeSpan.TicksPerDay).TotalSeconds);

    private static long? Day(string a, string b, string c, DateOrder order)
    {
        (string year, string month, string day) = char.IsLetter(a[0]) ? (c, a, b)
            : a.Length == 4 || (order == DateOrder.YearFirst && char.IsDigit(b[0])) ? (a, b, c)
            : char.IsLetter(b[0]) || order == DateOrder.DayFirst ? (c, b, a)
            : (c, a, b);
        string text = $"{year} {Months.GetValueOrDefault(month, month)} {day}";
        return DateTime.TryParseExact(text, Formats, CultureInfo.InvariantCulture, default, out DateTime date)
            ? date.Ticks
            : null;
    }

    [GeneratedRegex(@"^((?:19|20)\d\d)([01]\d)([0-3]\d)[T _]?([0-2]\d)([0-5]\d)([0-5]\d)(?!\d)")]
    private static partial Regex Compact();

    [GeneratedRegex(
        """
        ^((?<a>[0-9]{4}|[0-9]{1,2}|[a-z]{3,9}) ([-/.년]\ ?|\ ) (?<b>[0-9]{1,2}|[a-zä]{3,9}) ([-/.,월]\ ?|\ )
          (?<c>[0-9]{4}|[0-9]{1,2}) [.일]? (T|,?\ +|$))?
        (((?<half>오전|오후)\ ?)? ((?<h>[0-9]{1,4}) (:|시\ ?) (?<m>[0-5]?[0-9])분?
          ([:\ ] (?<s>[0-5]?[0-9]([.,][0-9]+)?)초?)? | (?<m>[0-5]?[0-9]):(?<s>[0-5][0-9][.,][0-9]+))
          (\ ?(?<half>[ap]m))?
          (\ ?(?<zone>(UTC|GMT)?(?<sign>[-+])(?<zh>[0-9]{1,2})(:?(?<zm>[0-9]{2}))?|(?<name>[a-z]{1,4})))?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
