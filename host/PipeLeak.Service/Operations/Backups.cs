using Dapper;
using Microsoft.Data.Sqlite;
using PipeLeak.Pipes;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Operations;

/// <summary>Copies of the SQLite database. Neither direction ever overwrites a file.</summary>
internal static class Backups
{
    /// <summary>Copies the database as of one instant, while the service goes on writing.</summary>
    /// <exception cref="InputException">There is no sound database, or the target exists.</exception>
    public static void Save(string folder, string target) => Copy(Database.FileIn(folder), target);

    /// <summary>Makes a data folder from a backup.</summary>
    /// <exception cref="InputException">The backup is not sound, or the folder has a database.</exception>
    public static void Restore(string backup, string folder)
    {
        // SQLite would replay a log that it found there onto the restored file.
        if (File.Exists($"{Database.FileIn(folder)}-wal"))
        {
            throw new InputException($"'{folder}' already holds a database. Restore into a new folder.");
        }

        Copy(backup, Database.FileIn(folder));
    }

    private static void Copy(string source, string target)
    {
        if (!File.Exists(source) || Path.Exists(target))
        {
            throw new InputException(File.Exists(source) ? $"'{target}' already exists." : $"There is no '{source}'.");
        }

        target = Path.GetFullPath(target);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        string draft = $"{target}.{Guid.NewGuid():N}.part";
        try
        {
            CreatePrivate(draft);
            using (SqliteConnection from = Open(source))
            {
                from.Execute("SELECT version FROM migrations");
                from.Execute("VACUUM INTO @draft", new { draft });
            }

            Seal(draft);
            File.Move(draft, target);
        }
        catch (SqliteException failure)
        {
            throw new InputException($"'{source}' cannot be copied as a PipeLeak database. {failure.Message}", failure);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>The database holds the webhooks' secrets. SQLite writes into an empty file as into a new one.</summary>
    private static void CreatePrivate(string path)
    {
        File.WriteAllBytes(path, []);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
    }

    /// <summary>Checks a copy and forces it to the disk, which VACUUM INTO does not promise.</summary>
    private static void Seal(string path)
    {
        using (SqliteConnection copy = Open(path))
        {
            if (copy.ExecuteScalar<string>("PRAGMA integrity_check") is not "ok" and var fault)
            {
                throw new InputException($"The database is damaged: {fault}");
            }
        }

        using FileStream file = File.OpenWrite(path);
        file.Flush(flushToDisk: true);
    }

    private static SqliteConnection Open(string path) => new(
        new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly, Pooling = false }
            .ToString());
}
