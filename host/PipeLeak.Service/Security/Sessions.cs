using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Security;

/// <summary>Somebody who is signed in to the console.</summary>
/// <param name="Id">Names the session. It is no secret.</param>
/// <param name="KeyId">The API key that it ends with. Null if it began at the service's command line.</param>
/// <param name="Name">The key's name, or whom the sign-in code was made for.</param>
/// <param name="Role">What its holder may do.</param>
/// <param name="ExpiresAt">When it ends by itself.</param>
internal sealed record Session(string Id, string? KeyId, string Name, Role Role, DateTimeOffset ExpiresAt);

/// <summary>A code that signs one browser in, at <c>/#/sign-in?code=CODE</c>.</summary>
internal sealed record SignInCode(string Code, DateTimeOffset ExpiresAt)
{
    /// <summary>The code stands after the '#', which a browser sends to no server, proxy or log.</summary>
    public string LinkAt(string site) => $"{site.TrimEnd('/')}/#/sign-in?code={Code}";
}

/// <summary>
/// The console's sessions, <c>pls_ID_SECRET</c>, and the one-time codes that start them, <c>plc_ID_SECRET</c>. Only
/// their hashes are stored, and the broker knows neither.
/// </summary>
internal sealed class Sessions(Database database, ApiKeys keys, TimeProvider time)
{
    public static readonly TimeSpan CodeLife = TimeSpan.FromMinutes(15), SessionLife = TimeSpan.FromDays(7);

    private const string CodeKind = "plc", SessionKind = "pls";

    /// <param name="name">Whom it is for.</param>
    /// <param name="role">What they may do.</param>
    /// <param name="keyId">The key of whoever vouches for them. The code and its session end with it.</param>
    /// <exception cref="InputException">The name is empty, too long or not printable.</exception>
    public async Task<SignInCode> IssueCodeAsync(string name, Role role, string? keyId = null)
    {
        ApiKeys.RequireName(name);
        (Session waiting, string code) = await AddAsync(CodeKind, keyId, name, role, CodeLife);
        return new SignInCode(code, waiting.ExpiresAt);
    }

    /// <summary>Trades an API key or a code for a session. Anything else gives null, even a session's token.</summary>
    public async Task<(Session Session, string Token)?> StartAsync(string secret)
    {
        if (await keys.VerifyAsync(secret) is { } key)
        {
            return await AddAsync(SessionKind, key.Id, key.Name, key.Role, SessionLife);
        }

        // Of two who race with one code, only one deletes its row.
        return await FindAsync(CodeKind, secret) is { } code && await EndAsync(code.Id)
            ? await AddAsync(SessionKind, code.KeyId, code.Name, code.Role, SessionLife)
            : null;
    }

    /// <summary>Null unless the text is the token of a session that is in force.</summary>
    public Task<Session?> VerifyAsync(string token) => FindAsync(SessionKind, token);

    /// <summary>The sessions in force, in order of their ids.</summary>
    public async Task<IReadOnlyList<Session>> ListAsync(string after, int count) =>
        [.. (await QueryAsync(SessionKind, "id > @id", after, count)).Select(row => row.Session)];

    /// <summary>False if there is no such session.</summary>
    public async Task<bool> EndAsync(string id) =>
        ApiKeys.IsId(id) && await database.WriteAsync(
            connection => connection.ExecuteAsync("DELETE FROM sessions WHERE id = @id", new { id })) > 0;

    private async Task<(Session, string)> AddAsync(string kind, string? keyId, string name, Role role, TimeSpan life)
    {
        string id = ApiKeys.NewId(), secret = $"{kind}_{id}_{Secrets.New()}";
        long now = time.UnixMilliseconds(), expiresAt = now + (long)life.TotalMilliseconds;
        await database.WriteAsync(connection => connection.ExecuteAsync(
            """
            DELETE FROM sessions WHERE expires_at <= @now;
            INSERT INTO sessions (id, kind, key_id, name, role, hash, expires_at)
            VALUES (@id, @kind, @keyId, @name, @role, @hash, @expiresAt)
            """,
            new { now, id, kind, keyId, name, role = role.ToString(), hash = Secrets.Hash(secret), expiresAt }));
        return (new Session(id, keyId, name, role, DateTimeOffset.FromUnixTimeMilliseconds(expiresAt)), secret);
    }

    private async Task<Session?> FindAsync(string kind, string secret) =>
        secret.Split('_') is [string prefix, string id, _] && prefix == kind && ApiKeys.IsId(id)
        && (await QueryAsync(kind, "id = @id", id, count: 1)).SingleOrDefault() is ({ } known, string hash)
        && Secrets.Matches(secret, hash)
            ? known
            : null;

    private async Task<IEnumerable<(Session Session, string Hash)>> QueryAsync(
        string kind, string condition, string id, int count) =>
        from row in await database.ReadAsync(connection =>
            connection.QueryAsync<(string Id, string? KeyId, string Name, string Role, long ExpiresAt, string Hash)>(
                $"""
                SELECT id, key_id, name, role, expires_at, hash FROM sessions
                WHERE kind = @kind AND expires_at > @now AND {condition} ORDER BY id LIMIT @count
                """,
                new { kind, now = time.UnixMilliseconds(), id, count }))
        let expiresAt = DateTimeOffset.FromUnixTimeMilliseconds(row.ExpiresAt)
        select (new Session(row.Id, row.KeyId, row.Name, Enum.Parse<Role>(row.Role), expiresAt), row.Hash);
}
