using System;
using System.Device.Wifi;
using System.Diagnostics;
using System.Net.NetworkInformation;
using System.Threading;
using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Esp32;

/// <summary>
/// Wi-Fi and the broker. Joining, name look-up, connecting and closing can each wait for ever in the libraries, so
/// they run on a thread that is given up when its time is out. Every connection has a new client.
/// </summary>
internal sealed class WifiLink : ILink
{
    private const int CloseMilliseconds = 3000;

    /// <summary>An earlier date means that the clock has not been set since the battery was connected.</summary>
    private const int EarliestYear = 2026;

    private WifiAdapter? _wifi;
    private MqttSession? _session;

    public bool IsConnected => _session != null && _session.IsConnected;

    /// <summary>Unknown: the library gives it only from a scan, which costs seconds of radio time.</summary>
    public int SignalStrength => 0;

    public LinkFault Connect(Provisioning setup, int timeoutMilliseconds)
    {
        Disconnect();
        var deadline = new Deadline(timeoutMilliseconds);
        var session = new MqttSession();
        LinkFault fault = LinkFault.NoNetwork;
        _session = session;
        RunUntil(deadline, () =>
        {
            if (Join(setup, deadline))
            {
                fault = LinkFault.NoBroker;
                fault = session.Connect(setup);
            }
        });

        LinkFault result = fault;
        if (result != LinkFault.None)
        {
            Disconnect();
        }

        return result;
    }

    /// <summary>Leaves the network. Stock firmware powers the radio down only in deep sleep.</summary>
    public void Disconnect()
    {
        if (_session is MqttSession session)
        {
            _session = null;
            RunUntil(new Deadline(CloseMilliseconds), session.Close);
            RunUntil(new Deadline(CloseMilliseconds), () => _wifi?.Disconnect());
        }
    }

    public bool Subscribe(string topic) => _session != null && _session.Subscribe(topic);

    public bool Publish(string topic, byte[] message) => _session != null && _session.Publish(topic, message);

    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        topic = "";
        return _session?.Receive(timeoutMilliseconds, out topic);
    }

    private static void RunUntil(Deadline deadline, ThreadStart work)
    {
        var worker = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Debug.WriteLine("The link failed: " + error.Message);
            }
        });
        worker.Start();
        while (worker.IsAlive)
        {
            if (!deadline.Tick())
            {
                worker.Abort();
                return;
            }
        }
    }

    private bool Join(Provisioning setup, Deadline deadline)
    {
        // Not through WifiNetworkHelper, which writes the credentials to flash at every connection.
        _wifi ??= WifiAdapter.FindAllAdapters()[0];
        WifiConnectionResult result = _wifi.Connect(setup.WifiName, WifiReconnectionKind.Manual, setup.WifiPassword);
        if (result.ConnectionStatus != WifiConnectionStatus.Success)
        {
            return false;
        }

        // TLS checks the certificate's dates, so it has to wait for the firmware's SNTP client.
        bool needsDate = setup.Authority.Length > 0;
        while (NetworkInterface.GetAllNetworkInterfaces()[_wifi.NetworkInterface].IPv4Address == "0.0.0.0"
            || (needsDate && DateTime.UtcNow.Year < EarliestYear))
        {
            if (!deadline.Tick())
            {
                return false;
            }
        }

        return true;
    }
}
