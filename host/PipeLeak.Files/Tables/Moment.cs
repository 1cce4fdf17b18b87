using System.Globalization;
using System.Text.RegularExpressions;

namespace PipeLeak.Files.Tables;

/// <summary>A date, a time of day or both, as ticks. They are UTC where the text gave a zone.</summary>
internal readonly partial record struct Moment(long Ticks, bool HasDate, bool HasZone)
{
    public static bool IsMoment(string cell) => (Parse(cell, true) ?? Parse(cell, false)) is not null;

    public static Moment? Parse(string cell, bool dayFirst)
    {
        if (cell is "" or { Length: > 60 } || Pattern().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value;
        double Number(string name) => Numeral.Parse(Part(name).Replace(',', '.'), false) ?? 0;

        (bool dated, string half) = (Part("a") != "", Part("half").ToUpperInvariant());
        double hours = half == "" ? Number("h") : Number("h") % 12 + (half is "PM" or "오후" ? 12 : 0);
        double zone = (Part("sign") == "-" ? -60 : 60) * (60 * Number("zh") + Number("zm"));
        long ticks = (long)Math.Round((3600 * hours + 60 * Number("m") + Number("s") - zone) * 1e7);
        long? day = dated ? Day(Part("a"), Part("b"), Part("c"), dayFirst) : 0;
        return day is null || (dated && hours > 24) ? null : new Moment(day.Value + ticks, dated, Part("zone") != "");
    }

    public StartTime ToStartTime() => new(
        HasDate ? (int)(Ticks / TimeSpan.TicksPerDay) : null,
        TimeSpan.FromTicks(Ticks % TimeSpan.TicksPerDay).TotalSeconds);

    private static long? Day(string a, string b, string c, bool dayFirst)
    {
        (string year, string month, string day) = a.Length == 4 && char.IsDigit(a[0]) ? (a, b, c)
            : char.IsLetter(b[0]) || (dayFirst && char.IsDigit(a[0])) ? (c, b, a)
            : (c, a, b);
        string[] formats = ["yyyy M d", "yy M d", "yyyy MMM d", "yy MMM d", "yyyy MMMM d"];
        return DateTime.TryParseExact(
            $"{year} {month} {day}", formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date.Ticks
            : null;
    }

    [GeneratedRegex(
        """
        ^((?<a>[0-9]{4}|[0-9]{1,2}|[a-z]{3,9}) ([-/.년]\ ?|\ ) (?<b>[0-9]{1,2}|[a-z]{3,9}) ([-/.,월]\ ?|\ )
          (?<c>[0-9]{4}|[0-9]{1,2}) [.일]? (T|,?\ +|$))?
        (((?<half>오전|오후)\ ?)? ((?<h>[0-9]{1,4}) (:|시\ ?) (?<m>[0-5]?[0-9])분?
          ([:\ ] (?<s>[0-5]?[0-9]([.,][0-9]+)?)초?)? | (?<m>[0-5]?[0-9]):(?<s>[0-5][0-9][.,][0-9]+))
          (\ ?(?<half>[ap]m))?
          (\ ?(?<zone>Z|UTC|GMT|(UTC|GMT)?(?<sign>[-+])(?<zh>[0-9]{1,2})(:?(?<zm>[0-9]{2}))?))?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
