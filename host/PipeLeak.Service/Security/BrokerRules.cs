using Dapper;
using PipeLeak.Protocol;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Security;

/// <summary>
/// Who may use the broker, and for what. The embedded broker enforces these rules, and Mosquitto is given them.
/// A user is a node, an API key or the service. The names of the last two hold a dot, which no node's id does.
/// </summary>
internal sealed class BrokerRules(Database database)
{
    public const string ServiceUser = "pipeleak.service", ServicePrefix = "pipeleak.", KeyPrefix = "key.";

    /// <summary>What a key may read. It lies outside <c>pipeleak/v1/</c>, where any name could be a node's.</summary>
    public const string FindingsRoot = "pipeleak/findings/";

    /// <summary>Followed by a gas line's id, it is where an operator's key may publish readings.</summary>
    public const string ReadingsRoot = "pipeleak/readings/v1/";

    private const string Spans = "spans WHERE retired_at IS NULL";

    public static string[] WrittenBy(string node) =>
        [Topics.Block(node), Topics.Pressure(node), Topics.Probe(node), Topics.Spectra(node), Topics.Health(node)];

    public static string[] CommandsFor(string node) =>
        [Topics.Survey(node), Topics.Capture(node), Topics.Stored(node), Topics.Settings(node), Topics.Crew(node)];

    /// <summary>Users have client ids of their own, so that none can take over another's session.</summary>
    public static bool OwnsClientId(string user, string clientId) => user switch
    {
        ServiceUser => clientId.StartsWith(ServicePrefix, StringComparison.Ordinal),
        _ when Topics.IsNodeId(user) => clientId == user,
        _ => clientId == user || clientId.StartsWith($"{user}.", StringComparison.Ordinal),
    };

    public async Task<bool> MayPublishAsync(string user, string topic, bool retain) => user switch
    {
        ServiceUser => true,
        _ when retain => false,
        _ when Topics.IsNodeId(user) => WrittenBy(user).Contains(topic),
        _ => LineOf(topic) is not null && (await ReadOperatorsAsync()).Contains(user),
    };

    /// <summary>The gas line whose readings travel on a topic, or null if it is another kind of topic.</summary>
    public static string? LineOf(string topic) =>
        topic.StartsWith(ReadingsRoot, StringComparison.Ordinal) && Topics.IsNodeId(topic[ReadingsRoot.Length..])
            ? topic[ReadingsRoot.Length..]
            : null;

    /// <summary>The user names of the operators' keys.</summary>
    public Task<HashSet<string>> ReadOperatorsAsync() => database.ReadAsync(async connection =>
        (await connection.QueryAsync<string>(
            $"SELECT '{KeyPrefix}' || id FROM api_keys WHERE role = '{nameof(Role.Operator)}'")).ToHashSet());

    /// <summary>The node whose probes travel on a topic, or null if it is another kind of topic.</summary>
    public static string? ProberOf(string topic) =>
        Topics.NodeOf(topic) is { } node && topic == Topics.Probe(node) ? node : null;

    /// <summary>Whether a user may have all that a topic, or a filter with wildcards, matches.</summary>
    public async Task<bool> MayReadAsync(string user, string filter) => user switch
    {
        ServiceUser => true,
        _ when !Topics.IsNodeId(user) => filter.StartsWith(FindingsRoot, StringComparison.Ordinal),
        _ when ProberOf(filter) is { } other => await ArePartnersAsync(user, other),
        _ => CommandsFor(user).Contains(filter),
    };

    /// <summary>The hash of a node's or a key's password, or null if there is no such user.</summary>
    public async Task<string?> FindHashAsync(string user) =>
        user.StartsWith(KeyPrefix, StringComparison.Ordinal) && ApiKeys.IsId(user[KeyPrefix.Length..])
            ? await FindAsync("SELECT hash FROM api_keys WHERE id = @id", user[KeyPrefix.Length..])
            : Topics.IsNodeId(user)
                ? await FindAsync("SELECT hash FROM node_credentials WHERE node_id = @id", user)
                : null;

    /// <summary>Every node's and key's hash, by user name.</summary>
    public Task<Dictionary<string, string>> ReadHashesAsync() => database.ReadAsync(async connection =>
        (await connection.QueryAsync<(string, string)>(
            $"SELECT node_id, hash FROM node_credentials UNION ALL SELECT '{KeyPrefix}' || id, hash FROM api_keys"))
        .ToDictionary());

    /// <summary>For each node, the nodes with which it shares a span.</summary>
    public Task<ILookup<string, string>> ReadPartnersAsync() => database.ReadAsync(async connection =>
        (await connection.QueryAsync<(string Node, string Partner)>(
            $"SELECT node_a, node_b FROM {Spans} UNION SELECT node_b, node_a FROM {Spans}"))
        .ToLookup(pair => pair.Node, pair => pair.Partner));

    private Task<string?> FindAsync(string sql, string id) =>
        database.ReadAsync(connection => connection.ExecuteScalarAsync<string?>(sql, new { id }));

    private async Task<bool> ArePartnersAsync(string a, string b) => 0 < await database.ReadAsync(connection =>
        connection.ExecuteScalarAsync<long>(
            $"SELECT COUNT(*) FROM {Spans} AND ((node_a = @a AND node_b = @b) OR (node_a = @b AND node_b = @a))",
            new { a, b }));
}
