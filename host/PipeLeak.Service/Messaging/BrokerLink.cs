using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Formatter;

namespace PipeLeak.Service.Messaging;

/// <summary>How the service reaches its broker: all that differs between the embedded one and another.</summary>
internal sealed class BrokerLink(ServiceOptions options, EmbeddedBroker embedded)
{
    /// <summary>How many messages the broker may send ahead of their commits.</summary>
    private const ushort MostUnacknowledged = 2048;

    /// <summary>In bytes: twice the largest message. The broker passes on nothing larger.</summary>
    private const uint LargestPacket = 16_384;

    // The dot keeps it apart from every node's id.
    private readonly string _clientId = $"pipeleak.{Guid.NewGuid():N}";

    /// <summary>On a broker that instances may share, each message goes to only one of them.</summary>
    public string Subscription(string filter) => options.Broker is null ? filter : $"$share/pipeleak/{filter}";

    /// <summary>
    /// The session ends with the connection. A broker would go on dealing blocks to the session of a dead instance,
    /// and no record would then be whole. The queue that lasts is the node's flash.
    /// </summary>
    public MqttClientOptions ClientOptions()
    {
        MqttClientOptionsBuilder client = new MqttClientOptionsBuilder()
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId(_clientId)
            .WithCleanStart()
            .WithTimeout(TimeSpan.FromSeconds(30));
        return (options.Broker is { } external ? ToExternal(client, external) : embedded.AsService(client)).Build();
    }

    private static MqttClientOptionsBuilder ToExternal(MqttClientOptionsBuilder client, ExternalBroker broker)
    {
        client.WithTcpServer(broker.Host, broker.Port)
            .WithReceiveMaximum(MostUnacknowledged)
            .WithMaximumPacketSize(LargestPacket);
        if (broker.User is not null)
        {
            client.WithCredentials(broker.User, broker.Password);
        }

        if (broker.UseTls)
        {
            var tls = new MqttClientTlsOptionsBuilder().UseTls().WithTargetHost(broker.Host);

            // A private authority seldom publishes a list of revoked certificates.
            client.WithTlsOptions((broker.Authorities is null
                ? tls
                : tls.WithTrustChain(broker.Authorities).WithRevocationMode(X509RevocationMode.NoCheck)).Build());
        }

        return client;
    }
}
