using Dapper;
using Npgsql;

namespace PipeLeak.Service.Tests.Servers;

/// <summary>A PostgreSQL server on a free loopback port, in a temporary folder.</summary>
internal sealed class Postgres : IAsyncDisposable
{
    private const string DebianVersions = "/usr/lib/postgresql";

    private static readonly Lazy<Task<Postgres>> Shared = new(CreateAsync);

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"pipeleak-postgres-{Guid.NewGuid():N}");
    private readonly int _port = Programs.FreePort();

    private Postgres()
    {
    }

    /// <summary>Gives the connection string of an empty database on a server that all tests share.</summary>
    public static async Task<string> SharedDatabaseAsync()
    {
        Find("initdb");
        return await (await Shared.Value).NewDatabaseAsync();
    }

    public static async ValueTask StopSharedAsync()
    {
        if (Shared.IsValueCreated && Shared.Value.IsCompletedSuccessfully)
        {
            await (await Shared.Value).DisposeAsync();
        }
    }

    /// <summary>Starts a server of the caller's own.</summary>
    public static async Task<Postgres> CreateAsync()
    {
        var server = new Postgres();
        await server.RunAsync("initdb", "--auth=trust", "--username=pipeleak", "--encoding=UTF8", "--no-sync");
        await server.StartAsync();
        return server;
    }

    public async Task<string> NewDatabaseAsync()
    {
        string name = $"test_{Guid.NewGuid():N}", server = $"Host=127.0.0.1;Port={_port};Username=pipeleak";
        await using var connection = new NpgsqlConnection($"{server};Database=postgres;Pooling=false");
        await connection.ExecuteAsync($"CREATE DATABASE {name}");
        return $"{server};Database={name}";
    }

    // Tests end processes, never the machine, so nothing needs to reach the disk.
    public Task StartAsync() => RunAsync(
        "pg_ctl", "start", "--wait", "--timeout=300", "--log", Path.Combine(_folder, "log"), "-o",
        $"-p {_port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=300");

    /// <summary>Stops the server as a crash would.</summary>
    public Task StopAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode=immediate");

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            await StopAsync();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private static string Find(string program) => Programs.Require(
        program,
        Directory.Exists(DebianVersions) ? Directory.GetDirectories(DebianVersions).Select(v => $"{v}/bin") : []);

    private Task RunAsync(string program, params string[] arguments)
    {
        // PostgreSQL refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess
            ? [Programs.Require("runuser", "/usr/sbin"), "-u", "nobody", "--"]
            : [];
        return Programs.RunAsync([.. user, Find(program), "-D", _folder, .. arguments]);
    }
}
