using System.Buffers.Text;
using System.ComponentModel;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Api;

/// <summary>Part of a list.</summary>
/// <param name="Items">In the list's order.</param>
/// <param name="Next">Pass it as <c>after</c> for the next page. Null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>
/// Keyset paging, bound with <c>[AsParameters]</c>. A page starts after the last key of the one before, so rows that
/// come and go meanwhile shift nothing.
/// </summary>
internal sealed record PageRequest(
    // On the parameters themselves, descriptions make the OpenAPI generator throw.
    [property: FromQuery(Name = "limit"), Description("Items a page: 1 to 1,000. Default: 100.")] int? Limit = null,
    [property: FromQuery(Name = "after"), Description("The 'next' of the page before.")] string? After = null)
{
    private const int Usual = 100, Most = 1000;
    private static readonly JsonSerializerOptions WithTuples = new() { IncludeFields = true };

    /// <summary>Reads one page.</summary>
    /// <param name="first">A key that sorts before every row's: a string, a number or a tuple of them.</param>
    /// <param name="fetch">Gives up to so many rows that follow a key, in order.</param>
    /// <param name="keyOf">A row's unique key.</param>
    /// <exception cref="InputException">The limit is out of range, or the cursor is not one of ours.</exception>
    public async Task<Page<T>> ReadAsync<T, TKey>(
        TKey first, Func<TKey, int, Task<IReadOnlyList<T>>> fetch, Func<T, TKey> keyOf)
    {
        int limit = Limit ?? Usual;
        if (limit is < 1 or > Most)
        {
            throw new InputException($"'limit' must be from 1 to {Most}, not {limit}.");
        }

        // One row more tells whether another page follows.
        IReadOnlyList<T> rows = await fetch(After is null ? first : Decode<TKey>(After), limit + 1);
        return rows.Count <= limit
            ? new Page<T>(rows, null)
            : new Page<T>([.. rows.Take(limit)], Encode(keyOf(rows[limit - 1])));
    }

    private static string Encode<TKey>(TKey key) =>
        Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(key, WithTuples));

    private static TKey Decode<TKey>(string cursor)
    {
        try
        {
            return JsonSerializer.Deserialize<TKey>(Base64Url.DecodeFromChars(cursor), WithTuples) is { } key
                && Encode(key) == cursor
                ? key
                : throw new FormatException();
        }
        catch (Exception failure) when (failure is FormatException or JsonException)
        {
            throw new InputException("'after' must be the 'next' of an earlier page of this list.", failure);
        }
    }
}
