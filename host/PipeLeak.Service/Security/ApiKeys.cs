using System.Security.Cryptography;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Security;

/// <summary>What the holder of a key may do.</summary>
internal enum Role
{
    ReadOnly,
    Operator,
}

/// <summary>What is known of an API key, short of its secret.</summary>
internal sealed record ApiKey(string Id, string Name, Role Role, DateTimeOffset CreatedAt);

/// <summary>A key as it is shown once, when it is made.</summary>
internal sealed record IssuedKey(string Id, string Name, Role Role, DateTimeOffset CreatedAt, string Key);

/// <summary>The API keys. A key reads <c>plk_ID_SECRET</c>, and only its hash is stored.</summary>
internal sealed class ApiKeys(Database database, TimeProvider time)
{
    private const int LongestName = 100, IdLength = 12;
    private const string Prefix = "plk";

    /// <summary>Raised with a key's id once its revocation is committed.</summary>
    public event Action<string>? Revoked;

    /// <exception cref="InputException">The name is empty, too long or not printable.</exception>
    public async Task<IssuedKey> AddAsync(string name, Role role)
    {
        RequireName(name);
        string id = NewId();
        string key = $"{Prefix}_{id}_{Secrets.New()}";
        long now = time.UnixMilliseconds();
        await database.WriteAsync(connection => connection.ExecuteAsync(
            "INSERT INTO api_keys (id, name, role, hash, created_at) VALUES (@id, @name, @role, @hash, @now)",
            new { id, name, role = role.ToString(), hash = Secrets.Hash(key), now }));
        return new IssuedKey(id, name, role, DateTimeOffset.FromUnixTimeMilliseconds(now), key);
    }

    /// <summary>Null unless the text is a key that is in force.</summary>
    public async Task<ApiKey?> VerifyAsync(string? key) =>
        key?.Split('_') is [Prefix, string id, _] && await FindAsync(id) is ({ } known, string hash)
        && Secrets.Matches(key, hash)
            ? known
            : null;

    /// <summary>The keys in order of their ids.</summary>
    public async Task<IReadOnlyList<ApiKey>> ListAsync(string after = "", int count = int.MaxValue) =>
        [.. (await QueryAsync("id > @after ORDER BY id LIMIT @count", new { after, count })).Select(row => row.Key)];

    /// <summary>False if there is no such key.</summary>
    public async Task<bool> RevokeAsync(string id)
    {
        if (!IsId(id) || await database.WriteAsync(
                connection => connection.ExecuteAsync("DELETE FROM api_keys WHERE id = @id", new { id })) == 0)
        {
            return false;
        }

        Revoked?.Invoke(id);
        return true;
    }

    public static void RequireName(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new InputException($"A name is 1 to {LongestName} printable characters.");
        }
    }

    public static string NewId() => RandomNumberGenerator.GetHexString(IdLength, lowercase: true);

    public static bool IsId(string text) => text.Length == IdLength && text.All(char.IsAsciiHexDigitLower);

    private async Task<(ApiKey? Key, string? Hash)> FindAsync(string id) =>
        IsId(id) ? (await QueryAsync("id = @id", new { id })).SingleOrDefault() : default;

    private async Task<IEnumerable<(ApiKey Key, string Hash)>> QueryAsync(string condition, object values) =>
        from row in await database.ReadAsync(connection =>
            connection.QueryAsync<(string Id, string Name, string Role, long CreatedAt, string Hash)>(
                $"SELECT id, name, role, created_at, hash FROM api_keys WHERE {condition}", values))
        let createdAt = DateTimeOffset.FromUnixTimeMilliseconds(row.CreatedAt)
        select (new ApiKey(row.Id, row.Name, Enum.Parse<Role>(row.Role), createdAt), row.Hash);
}
