using System.CommandLine;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Common;

/// <summary>A flag that names a file to write. Read it first, so that a bad path is refused before the wait.</summary>
internal abstract class OutputOption : Option<string>
{
    private readonly string[] _extensions;

    protected OutputOption(string name, string description, params string[] extensions)
        : base(name)
    {
        _extensions = extensions;
        Description = description;
        HelpName = string.Join('|', extensions.Select(extension => $"file{extension}"));
    }

    public string? Read(ParseResult line)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        // The extension also keeps a slip of the hand from overwriting a recording or a rig.
        if (!_extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"{Name} must end in {string.Join(" or ", _extensions)}, not '{path}'.");
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        return Directory.Exists(folder) ? path : throw new InputException($"{Name}: there is no folder {folder}.");
    }
}
