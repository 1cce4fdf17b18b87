using System.Data.Common;
using Dapper;

namespace PipeLeak.Service.Storage;

/// <summary>
/// A table whose rows are work. A row is claimed for a time, so the work outlives a process and can be shared by
/// several. The columns <c>claims</c> and <c>claimed_until</c> count the claims on it and end the latest.
/// </summary>
/// <typeparam name="TClaim">Made from <see cref="Columns"/>.</typeparam>
internal sealed class WorkQueue<TClaim>(Database database, TimeProvider time)
    where TClaim : class
{
    public required string Table { get; init; }

    /// <summary>The columns that name a row.</summary>
    public required string Key { get; init; }

    /// <summary>The condition that a row has work to be done.</summary>
    public required string Due { get; init; }

    /// <summary>The column whose least value goes first.</summary>
    public required string Order { get; init; }

    public required string Columns { get; init; }

    /// <summary>After this long, a claim's holder is taken for dead.</summary>
    public required TimeSpan Lease { get; init; }

    /// <summary>Claims the first row that is due and free, or gives null.</summary>
    /// <param name="accept">Runs while the row is locked. If it gives false, the next row is tried.</param>
    public async Task<TClaim?> ClaimAsync(Func<DbConnection, TClaim, Task<bool>>? accept = null)
    {
        long now = time.UnixMilliseconds();
        var times = new { now, until = now + (long)Lease.TotalMilliseconds };
        string free = $"FROM {Table} WHERE {Due} AND claimed_until <= @now";
        string take = $"""
            UPDATE {Table} SET claims = claims + 1, claimed_until = @until
            WHERE ({Key}) = (SELECT {Key} {free} ORDER BY {Order} LIMIT 1 {database.SkipLocked})
            RETURNING {Columns}
            """;

        // Nearly every look finds nothing, and should not queue for the right to write.
        bool any = await database.ReadAsync(
            connection => connection.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT 1 {free})", times));
        return !any ? null : await database.WriteAsync(async connection =>
        {
            while (await connection.QuerySingleOrDefaultAsync<TClaim>(take, times) is { } claim)
            {
                if (accept is null || await accept(connection, claim))
                {
                    return claim;
                }
            }

            return null;
        });
    }
}
