using System.CommandLine;
using PipeLeak.Files;
using PipeLeak.Files.Tables;
using PipeLeak.Files.Units;

namespace PipeLeak.Cli.Common;

/// <summary>The flags that settle what a table leaves open, for every command that reads one.</summary>
internal sealed class TableOptions
{
    private readonly Option<string> _encoding =
        Flags.Text("--encoding", "name", "A table's code page, as cp949, if it is not Unicode.");

    private readonly Option<string> _decimal =
        Flags.Text("--decimal", "point|comma", "A table's decimal mark, if 1.234 could be either.");

    private readonly Option<string> _sheet = Flags.Text("--sheet", "name", "The sheet of a workbook to read.");

    private readonly Option<string> _dates =
        Flags.Text("--dates", "day-first|month-first|year-first", "How to read 01/02/24.");

    private readonly Option<string> _timeUnit =
        Flags.Text("--time-unit", "s|ms|excel", "The unit of a table's times, if their heading gives none.");

    private readonly Option<string> _rate =
        Flags.Text("--rate", "frequency", "Rows a second, for a table without times.");

    /// <summary>Adds the flags to a command. Those about time are left out if its tables have none.</summary>
    public void AddTo(Command command, bool timed = true)
    {
        Option[] options = timed
            ? [_encoding, _decimal, _sheet, _dates, _timeUnit, _rate]
            : [_encoding, _decimal, _sheet];
        Array.ForEach(options, command.Add);
    }

    public TableFormat Read(ParseResult line) => new TableSettings(
        line.GetValue(_encoding),
        line.GetValue(_decimal),
        line.GetValue(_sheet),
        line.GetValue(_dates),
        line.GetValue(_timeUnit),
        line.Positive(_rate, Quantity.Frequency)).ToFormat(Prompt.Flag);
}
