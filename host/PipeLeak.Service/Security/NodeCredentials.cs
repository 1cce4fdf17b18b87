using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Security;

/// <summary>The nodes' MQTT passwords. A node's user name and client id are both its id.</summary>
internal sealed class NodeCredentials(Database database, TimeProvider time)
{
    /// <summary>Raised with a node's id once the password that it had is void.</summary>
    public event Action<string>? Revoked;

    /// <summary>Gives a node a password in place of any that it had. It cannot be read again.</summary>
    /// <exception cref="InputException">The node is not registered.</exception>
    public async Task<string> IssueAsync(string nodeId)
    {
        string password = Secrets.New();
        int issued = await database.WriteAsync(connection => connection.ExecuteAsync(
            """
            INSERT INTO node_credentials (node_id, hash, issued_at) SELECT id, @hash, @now FROM nodes WHERE id = @nodeId
            ON CONFLICT (node_id) DO UPDATE SET hash = excluded.hash, issued_at = excluded.issued_at
            """,
            new { nodeId, hash = Secrets.Hash(password), now = time.UnixMilliseconds() }));
        if (issued == 0)
        {
            throw new InputException($"There is no node '{nodeId}'.");
        }

        Revoked?.Invoke(nodeId);
        return password;
    }

    /// <summary>Voids a node's password and disconnects it. False if it had none.</summary>
    public async Task<bool> RevokeAsync(string nodeId)
    {
        int revoked = await database.WriteAsync(connection =>
            connection.ExecuteAsync("DELETE FROM node_credentials WHERE node_id = @nodeId", new { nodeId }));
        Revoked?.Invoke(nodeId);
        return revoked > 0;
    }
}
