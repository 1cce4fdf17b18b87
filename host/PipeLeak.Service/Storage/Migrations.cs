using System.Data.Common;
using System.Reflection;
using Dapper;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Storage;

/// <summary>The numbered SQL scripts that make the schema. A database's version is the last one it has run.</summary>
internal static class Migrations
{
    /// <summary>Runs the scripts that a database lacks, in the caller's transaction.</summary>
    /// <exception cref="InputException">The database is newer than this program.</exception>
    public static void Apply(DbConnection connection)
    {
        string[] scripts = Scripts();
        connection.Execute("CREATE TABLE IF NOT EXISTS migrations (version INTEGER PRIMARY KEY)");
        int current = connection.ExecuteScalar<int>("SELECT COALESCE(MAX(version), 0) FROM migrations");
        if (current > scripts.Length)
        {
            throw new InputException(
                $"The database is of version {current}, and this PipeLeak knows only {scripts.Length}. Upgrade it.");
        }

        for (int version = current + 1; version <= scripts.Length; version++)
        {
            connection.Execute(scripts[version - 1]);
            connection.Execute("INSERT INTO migrations (version) VALUES (@version)", new { version });
        }
    }

    private static string[] Scripts()
    {
        Assembly assembly = typeof(Migrations).Assembly;
        return
        [
            .. assembly.GetManifestResourceNames()
                .Where(name => name.EndsWith(".sql", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(name =>
                {
                    using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
                    return reader.ReadToEnd();
                }),
        ];
    }
}
