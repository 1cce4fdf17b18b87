using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

[assembly: AssemblyFixture(typeof(SharedServers))]

namespace PipeLeak.Service.Tests.Servers;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>Stops the servers that tests share, after the last test.</summary>
public sealed class SharedServers : IAsyncDisposable
{
    public ValueTask DisposeAsync() => Postgres.StopSharedAsync();
}

/// <summary>A migrated, empty database on either engine. The test is skipped if PostgreSQL is missing.</summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-test-");

    private TestDatabase(string? postgres)
    {
        ConnectionString = postgres;
        Database = new Database(Folder, postgres);
    }

    public Database Database { get; }

    public string Folder => _folder.FullName;

    /// <summary>Null for SQLite.</summary>
    public string? ConnectionString { get; }

    public static async Task<TestDatabase> CreateAsync(Engine engine) =>
        new(engine == Engine.Postgres ? await Postgres.SharedDatabaseAsync() : null);

    public void Dispose()
    {
        Database.Dispose();
        _folder.Delete(recursive: true);
    }
}
