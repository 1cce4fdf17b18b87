using System.CommandLine;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Plots;

/// <summary>The --plot flag. Read it before the analysis, so that a bad path is refused before the wait.</summary>
internal sealed class PlotOption : Option<string>
{
    public PlotOption(string description)
        : base("--plot")
    {
        Description = description;
        HelpName = "file.png|file.svg";
    }

    public string? Read(ParseResult line)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        if (Path.GetExtension(path).ToLowerInvariant() is not (".png" or ".svg"))
        {
            throw new InputException($"{Name} must end in .png or .svg, not '{path}'.");
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        return Directory.Exists(folder) ? path : throw new InputException($"{Name}: there is no folder {folder}.");
    }
}
