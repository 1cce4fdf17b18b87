namespace PipeLeak.Files.Tables;

/// <summary>Works out whether a column's decimal mark is a comma.</summary>
/// <param name="rows">The table's readings.</param>
/// <param name="pointIsDecimal">Whether 1.234 is a fraction unless something shows otherwise.</param>
internal sealed class DecimalMark(List<Row> rows, bool pointIsDecimal)
{
    private const int SampleRows = 10_000;

    /// <summary>The column's own cells decide. Failing that the whole table does, if it is of one mind.</summary>
    /// <param name="column">Its index.</param>
    /// <param name="isPossible">Whether a pipe could show a number, in the column's unit.</param>
    /// <param name="refuse">Makes the refusal for the first row that could be read in two ways.</param>
    public bool IsComma(int column, Func<double, bool> isPossible, Func<Row, Exception> refuse)
    {
        IEnumerable<string> cells = rows.Select(row => row[column]);
        if (Shown(cells).Take(1).ToArray() is [bool own])
        {
            return own;
        }

        if (!cells.Any(Numeral.IsAmbiguous))
        {
            return false;
        }

        if (Shown(rows.Take(SampleRows).SelectMany(row => row.Cells)).Distinct().ToArray() is [bool only])
        {
            return only;
        }

        Row open = rows.Find(row => Numeral.IsAmbiguous(row[column]) && !(pointIsDecimal && row[column].Contains('.')));
        if (open.Line == 0)
        {
            return false;
        }

        bool markIsComma = open[column].Contains(',');
        return cells.Any(cell => Numeral.Parse(cell, !markIsComma) is { } many && !isPossible(many)) ? markIsComma
            : AreThousands(cells) ? !markIsComma
            : throw refuse(open);
    }

    private static IEnumerable<bool> Shown(IEnumerable<string> cells) =>
        cells.Select(Numeral.ShowsComma).OfType<bool>();

    /// <summary>As 960 beside 1,020: fixed decimals would give 960 a mark too, and free ones would end in 2.</summary>
    private static bool AreThousands(IEnumerable<string> cells) =>
        cells.Any(cell => cell is [>= '1' and <= '9', _, _] && cell.All(char.IsAsciiDigit))
        && cells.Any(cell => cell.EndsWith('0') && Numeral.IsAmbiguous(cell));
}
