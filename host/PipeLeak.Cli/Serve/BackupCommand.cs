using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using PipeLeak.Service.Operations;

namespace PipeLeak.Cli.Serve;

/// <summary><c>pipeleak backup</c> and <c>pipeleak restore</c>.</summary>
internal sealed class BackupCommand : CommandWithExamples
{
    private readonly StoreOptions _store = new();
    private readonly Argument<string> _file = new("file") { Description = "The backup." };

    private BackupCommand(string name, string description, string postgresTool, Action<string, string> copy)
        : base(name, description, $"{name} monday.db --data data")
    {
        Add(_file);
        _store.AddTo(this);
        SetAction(line =>
        {
            if (_store.Postgres(line) is not null)
            {
                throw new InputException($"'{name}' is for SQLite. For PostgreSQL, use {postgresTool}.");
            }

            string file = line.GetRequiredValue(_file);
            if (file is "" or ['-', ..])
            {
                throw new InputException($"'{file}' is neither an option nor a file's name.");
            }

            copy(_store.Folder(line), file);
            line.Output.WriteLine("The copy is complete, and passed SQLite's integrity check.");
        });
    }

    public static BackupCommand Backup() =>
        new("backup", "Copy the service's database, even while it runs.", "pg_dump --format=custom", Backups.Save);

    public static BackupCommand Restore() => new(
        "restore", "Make a new data folder from a backup.", "pg_restore", (to, file) => Backups.Restore(file, to));
}
