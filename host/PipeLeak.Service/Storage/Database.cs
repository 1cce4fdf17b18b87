using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace PipeLeak.Service.Storage;

/// <summary>The one door to storage, and the only class that knows which engine is behind it.</summary>
internal sealed class Database : IDisposable
{
    private const string FileName = "pipeleak.db";

    private readonly string _connectionString;

    /// <summary>Opens the database in a folder, making both if need be, and brings its schema up to date.</summary>
    public Database(string folder)
    {
        Directory.CreateDirectory(folder);
        _connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = Path.Combine(folder, FileName),
            ForeignKeys = true,
        }.ToString();

        using var connection = new SqliteConnection(_connectionString);
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();

        // With a write-ahead log, reading a record never holds up the blocks that are coming in.
        command.CommandText = "PRAGMA journal_mode = WAL";
        command.ExecuteNonQuery();
        Migrations.Apply(connection);
    }

    /// <summary>Runs statements that need not agree with each other.</summary>
    public async Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read)
    {
        await using var connection = new SqliteConnection(_connectionString);
        await connection.OpenAsync();
        return await read(connection);
    }

    /// <summary>Runs statements as one transaction, which is on the disk when this returns.</summary>
    public Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> write) => ReadAsync(async connection =>
    {
        await using DbTransaction transaction = await connection.BeginTransactionAsync();
        T result = await write(connection);
        await transaction.CommitAsync();
        return result;
    });

    /// <summary>Closes the pooled connections, and with them the files.</summary>
    public void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
    }
}
