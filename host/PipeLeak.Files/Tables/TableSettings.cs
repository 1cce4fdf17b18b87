using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>What a user may say of a table that could be read in two ways.</summary>
/// <param name="Encoding">Its code page, such as cp949, if it is not Unicode.</param>
/// <param name="Decimal">point or comma.</param>
/// <param name="Sheet">The sheet of a workbook.</param>
/// <param name="Dates">day-first, month-first or year-first.</param>
/// <param name="TimeUnit">s, ms or excel, for times whose heading gives no unit.</param>
/// <param name="Rate">Rows a second, for a table without times.</param>
internal sealed record TableSettings(
    string? Encoding = null,
    string? Decimal = null,
    string? Sheet = null,
    string? Dates = null,
    string? TimeUnit = null,
    double? Rate = null)
{
    /// <exception cref="InputException">A setting has a value that it cannot take.</exception>
    public TableFormat ToFormat(Prompt prompt)
    {
        return new TableFormat
        {
            Encoding = Encoding is null ? null : InputText.Named(Encoding),
            DecimalComma = Choice(Decimal, "decimal", ("point", false), ("comma", true)),
            Sheet = Sheet,
            Dates = Choice(
                Dates,
                "dates",
                ("day-first", DateOrder.DayFirst),
                ("month-first", DateOrder.MonthFirst),
                ("year-first", DateOrder.YearFirst)),
            TimeUnit = Choice(TimeUnit, "timeUnit", ("s", 1.0), ("ms", 1e-3), ("excel", StartTime.DaySeconds)),
            Rate = Rate is null or (> 0 and < 1e9)
                ? Rate
                : throw new InputException($"{prompt.For("rate")} must be above zero and under 1 GHz, not {Rate} Hz."),
            Prompt = prompt,
        };

        T? Choice<T>(string? word, string setting, params (string Word, T Value)[] choices)
            where T : struct
        {
            int index = Array.FindIndex(choices, x => x.Word.Equals(word, StringComparison.OrdinalIgnoreCase));
            return word is null ? null : index >= 0 ? choices[index].Value : throw new InputException(
                $"{prompt.For(setting)} must be {string.Join(" or ", choices.Select(x => x.Word))}, not '{word}'.");
        }
    }
}
