using System;
using System.Collections;
using System.Diagnostics;
using System.Security.Cryptography.X509Certificates;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;
using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Esp32;

/// <summary>One connection through M2Mqtt, whose calls only queue. Here they wait for the broker's answer.</summary>
internal sealed class MqttSession
{
    private const ushort KeepAliveSeconds = 180;
    private const int AnswerMilliseconds = 15_000;
    private const int MaxUnread = 32;

    /// <summary>One message goes out at a time, but each that comes in also waits here to be acknowledged.</summary>
    private const int MaxInFlight = MaxUnread + 1;

    private readonly Queue _unread = new();
    private MqttClient? _client;
    private int _answeredId;
    private bool _wasAccepted;
    private bool _hasFailed;

    public bool IsConnected => !_hasFailed && _client != null && _client.IsConnected;

    /// <summary>May throw, and may block for ever.</summary>
    public LinkFault Connect(Provisioning setup)
    {
        X509Certificate? authority = setup.Authority.Length > 0 ? new X509Certificate(setup.Authority) : null;
        MqttSslProtocols tls = authority == null ? MqttSslProtocols.None : MqttSslProtocols.TLSv1_2;
        _client = new MqttClient(setup.Broker, setup.Port, authority != null, authority, null, tls);
        _client.Settings.ValidateServerCertificate = true;
        _client.Settings.InflightQueueSize = MaxInFlight;
        _client.MqttMsgPublishReceived += (_, message) => Keep(message);
        _client.MqttMsgPublished += (_, answer) => Answer(answer.MessageId, answer.IsPublished);
        _client.MqttMsgSubscribed += (_, answer) =>
            Answer(answer.MessageId, answer.GrantedQoSLevels[0] == MqttQoSLevel.AtLeastOnce);

        bool isAnonymous = setup.User.Length == 0;
        MqttReasonCode code = _client.Connect(
            setup.Id, isAnonymous ? null : setup.User, isAnonymous ? null : setup.Password, false, KeepAliveSeconds);
        return code == MqttReasonCode.Success ? LinkFault.None : LinkFault.Refused;
    }

    /// <summary>May throw, and may block for ever.</summary>
    public void Close()
    {
        try
        {
            if (IsConnected)
            {
                _client!.Disconnect();
            }
        }
        finally
        {
            _client?.Close();
        }
    }

    public bool Subscribe(string topic) =>
        Ask(client => client.Subscribe(new[] { topic }, new[] { MqttQoSLevel.AtLeastOnce }));

    public bool Publish(string topic, byte[] message) =>
        Ask(client => client.Publish(topic, message, null, null, MqttQoSLevel.AtLeastOnce, false));

    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        var deadline = new Deadline(timeoutMilliseconds);
        while (_unread.Count == 0 && IsConnected && deadline.Tick())
        {
        }

        lock (_unread)
        {
            var message = _unread.Count == 0 ? null : (MqttMsgPublishEventArgs)_unread.Dequeue();
            topic = message?.Topic ?? "";
            return message?.Message;
        }
    }

    /// <summary>A request that gets no answer ends the session, so that none piles up behind it.</summary>
    private bool Ask(Request request)
    {
        if (!IsConnected)
        {
            return false;
        }

        try
        {
            int id = request(_client!);
            var deadline = new Deadline(AnswerMilliseconds);
            while (_answeredId != id && IsConnected && deadline.Tick())
            {
            }

            _hasFailed = _answeredId != id;
        }
        catch (Exception error)
        {
            Debug.WriteLine("MQTT failed: " + error.Message);
            _hasFailed = true;
        }

        return !_hasFailed && _wasAccepted;
    }

    private void Answer(int id, bool wasAccepted)
    {
        _wasAccepted = wasAccepted;
        _answeredId = id;
    }

    /// <summary>When the queue is full the oldest message goes, as a newer command outdates it.</summary>
    private void Keep(MqttMsgPublishEventArgs message)
    {
        lock (_unread)
        {
            if (_unread.Count == MaxUnread)
            {
                _unread.Dequeue();
            }

            _unread.Enqueue(message);
        }
    }

    /// <summary>Queues a packet and returns its id.</summary>
    private delegate ushort Request(MqttClient client);
}
