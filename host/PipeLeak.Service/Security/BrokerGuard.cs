using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using MQTTnet.Protocol;
using MQTTnet.Server;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Security;

/// <summary>Holds the embedded broker's clients to the <see cref="BrokerRules"/>.</summary>
internal sealed partial class BrokerGuard(BrokerRules rules, IMeterFactory meters, ILogger<BrokerGuard> log)
{
    private readonly ConcurrentDictionary<string, (string User, string Hash)> _admitted = new();

    private readonly Counter<long> _refusals = meters.Create("PipeLeak.Broker").CreateCounter<long>(
        "pipeleak.broker.refusals", description: "Connections, messages and subscriptions that the broker refused.");

    /// <summary>The password of the service's own client. It never leaves this process.</summary>
    public string ServicePassword { get; } = Secrets.New();

    public void Watch(MqttServer server)
    {
        string serviceHash = Secrets.Hash(ServicePassword);
        server.ValidatingConnectionAsync += async asked => asked.ReasonCode = await AdmitAsync(asked, serviceHash);
        server.InterceptingPublishAsync += CheckPublishAsync;
        server.InterceptingSubscriptionAsync += CheckSubscriptionAsync;
        server.InterceptingClientEnqueueAsync += CheckDeliveryAsync;
    }

    /// <summary>Disconnects every client whose password has been revoked or replaced since it connected.</summary>
    public async Task ExpelRevokedAsync(MqttServer server)
    {
        // Noted before the hashes are read, so that a password issued meanwhile is not taken for an old one.
        Dictionary<string, (string User, string Hash)> admitted = _admitted.ToArray().ToDictionary();
        MqttClientStatus[] clients = [.. (await server.GetClientsAsync()).Where(c => admitted.ContainsKey(c.Id))];
        if (clients.Length == 0)
        {
            return;
        }

        Dictionary<string, string> hashes = await rules.ReadHashesAsync();
        foreach (MqttClientStatus client in clients)
        {
            (string user, string hash) = admitted[client.Id];
            if (hashes.GetValueOrDefault(user) != hash)
            {
                await client.DisconnectAsync(new() { ReasonCode = MqttDisconnectReasonCode.NotAuthorized });
            }
        }
    }

    private async Task<MqttConnectReasonCode> AdmitAsync(ValidatingConnectionEventArgs asked, string serviceHash)
    {
        string user = asked.UserName ?? "";
        string? hash;
        try
        {
            hash = user == BrokerRules.ServiceUser ? serviceHash : await rules.FindHashAsync(user);
        }
        catch (DbException)
        {
            return MqttConnectReasonCode.ServerUnavailable;
        }

        if (hash is null || !Secrets.Matches(asked.Password, hash))
        {
            // An unknown name stays out of the log: it may be a password in the wrong field.
            Refuse(hash is null ? $"a stranger at {asked.RemoteEndPoint}" : user, "password");
            return MqttConnectReasonCode.NotAuthorized;
        }

        if (!BrokerRules.OwnsClientId(user, asked.ClientId ?? ""))
        {
            Refuse(user, "client id");
            return MqttConnectReasonCode.ClientIdentifierNotValid;
        }

        if (user != BrokerRules.ServiceUser)
        {
            _admitted[asked.ClientId!] = (user, hash);
        }

        return MqttConnectReasonCode.Success;
    }

    /// <summary>Wills pass through here too.</summary>
    private async Task CheckPublishAsync(InterceptingPublishEventArgs asked)
    {
        (string topic, bool retain) = (asked.ApplicationMessage.Topic, asked.ApplicationMessage.Retain);
        if (!await AllowsAsync(rules.MayPublishAsync(asked.UserName, topic, retain)))
        {
            Refuse(asked.UserName, "message");
            asked.ProcessPublish = false;
            asked.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        }
    }

    private async Task CheckSubscriptionAsync(InterceptingSubscriptionEventArgs asked)
    {
        if (!await MayReadAsync(asked.UserName, asked.TopicFilter.Topic))
        {
            Refuse(asked.UserName, "subscription");
            asked.ProcessSubscription = false;
            asked.Response.ReasonCode = MqttSubscribeReasonCode.UnspecifiedError; // The only refusal in MQTT 3.1.1.
        }
    }

    /// <summary>A subscription outlives the span that allowed it, so each probe is checked again.</summary>
    private async Task CheckDeliveryAsync(InterceptingClientApplicationMessageEnqueueEventArgs asked)
    {
        string topic = asked.ApplicationMessage.Topic;
        if (Topics.IsNodeId(asked.ReceiverClientId) && BrokerRules.ProberOf(topic) is not null)
        {
            asked.AcceptEnqueue = await MayReadAsync(asked.ReceiverClientId, topic);
        }
    }

    private Task<bool> MayReadAsync(string user, string filter) => AllowsAsync(rules.MayReadAsync(user, filter));

    private static async Task<bool> AllowsAsync(Task<bool> rule)
    {
        try
        {
            return await rule;
        }
        catch (DbException)
        {
            return false;
        }
    }

    private void Refuse(string user, string what)
    {
        _refusals.Add(1, new KeyValuePair<string, object?>("of", what));
        Refused(log, what, user);
    }

    [LoggerMessage(LogLevel.Warning, "The broker refused the {What} of {User}.")]
    private static partial void Refused(ILogger log, string what, string user);
}
