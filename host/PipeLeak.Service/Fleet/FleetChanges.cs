using System.Data.Common;
using Dapper;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

internal static class FleetChanges
{
    /// <summary>
    /// Runs a transaction that checks other nodes, spans or orders before it writes. Across instances, one runs at
    /// a time, so what it saw still holds when it commits.
    /// </summary>
    public static Task<T> ChangeFleetAsync<T>(this Database database, Func<DbConnection, Task<T>> change) =>
        database.WriteAsync(async connection =>
        {
            await connection.ExecuteAsync("UPDATE fleet SET changes = changes + 1");
            return await change(connection);
        });
}
