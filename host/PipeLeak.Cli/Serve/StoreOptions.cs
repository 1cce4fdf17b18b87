using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using PipeLeak.Service.Storage;

namespace PipeLeak.Cli.Serve;

/// <summary>Which database a command works on.</summary>
internal sealed class StoreOptions
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly Option<string> _data = Flags.Text("--data", "folder", "The service's folder, with its database.");

    private readonly Option<string> _postgres = Flags.Text(
        "--postgres", "connection", "Use PostgreSQL. To keep a password private, set PIPELEAK_POSTGRES instead.");

    /// <summary>An environment variable, or null if it is unset or empty.</summary>
    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public void AddTo(Command command)
    {
        command.Add(_data);
        command.Add(_postgres);
    }

    public string? Postgres(ParseResult line) => line.GetValue(_postgres) ?? Variable("PIPELEAK_POSTGRES");

    public string Folder(ParseResult line) => line.GetValue(_data) switch
    {
        { Length: > 0 } folder when File.Exists(folder) =>
            throw new InputException($"--data must be a folder, and '{folder}' is a file."),
        { Length: > 0 } folder => folder,
        _ when Postgres(line) is not null => ".",
        _ => throw new InputException("Name the service's folder with --data."),
    };

    /// <summary>The folder, made for its owner alone if it is new: the database holds the webhooks' secrets.</summary>
    public string MakeFolder(ParseResult line) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(Folder(line)).FullName
        : Directory.CreateDirectory(Folder(line), OwnerOnly).FullName;

    /// <summary>Opens the database, and makes it if need be.</summary>
    public Database Open(ParseResult line) => new(MakeFolder(line), Postgres(line));

    /// <summary>Opens the database, so that a misspelt folder is not taken for an empty service.</summary>
    public Database OpenExisting(ParseResult line) =>
        Postgres(line) is not null || File.Exists(Database.FileIn(Folder(line)))
            ? Open(line)
            : throw new InputException($"There is no database in '{Folder(line)}'.");
}
