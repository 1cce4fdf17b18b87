using PipeLeak.Node;
using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// The real node code on a virtual board, held in crew mode and connected to a broker on loopback. GPS time jumps to
/// each <c>SurveyCommand</c> that it is sent, so the blocks follow at once. Disposing stops the node.
/// </summary>
internal sealed class VirtualNode : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly TaskCompletionSource _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly MqttLink _link;
    private readonly BoardTraits _traits;
    private bool _disposed;

    private VirtualNode(Provisioning setup, BoardTraits traits, Assembler assemble)
    {
        _traits = traits;
        _link = new MqttLink(_stopping.Token);
        var flash = new VirtualFlash();
        new FlashCell(flash, Provisioning.CellName).Save(setup.Encode());
        _link.ConnectFailed += failure => _listening.TrySetException(failure);
        _link.Published += () => _listening.TrySetResult();

        // The node's calls block, which the thread pool must be spared.
        NodeBoard parts = assemble(_link, flash, _stopping.Token);
        Completion = Task.Factory.StartNew(
            () => Run(parts), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private delegate NodeBoard Assembler(MqttLink link, VirtualFlash flash, CancellationToken stopping);

    /// <summary>The bytes of every PUBLISH packet sent so far, topics and MQTT's headers included.</summary>
    public long UploadedBytes => _link.UploadedBytes;

    /// <summary>The share by which this board's crystal runs fast. The node does not know it.</summary>
    public double CrystalError => _traits.CrystalError;

    /// <summary>Completes when the node is stopped, and faults if its code throws.</summary>
    public Task Completion { get; }

    /// <summary>Starts a sound node, whose crystal, delays and noise are drawn from a seed of its own.</summary>
    public static Task<VirtualNode> StartAsync(
        string id,
        int brokerPort,
        SensorSignal signal,
        int seed,
        string? password = null,
        CancellationToken cancellation = default) =>
        StartAsync(id, brokerPort, signal, BoardTraits.Draw(seed), password, cancellation);

    /// <summary>Starts a node, and returns once it is listening for commands. Later it reconnects by itself.</summary>
    /// <param name="id">The node's id, which is also its MQTT client id and user name.</param>
    /// <param name="brokerPort">The broker's port on loopback.</param>
    /// <param name="signal">What its sensor feels.</param>
    /// <param name="traits">Its board's flaws, such as a low battery or no fix.</param>
    /// <param name="password">The node's password, if the broker wants one.</param>
    /// <param name="cancellation">Gives up connecting.</param>
    public static Task<VirtualNode> StartAsync(
        string id,
        int brokerPort,
        SensorSignal signal,
        BoardTraits traits,
        string? password = null,
        CancellationToken cancellation = default)
    {
        return StartAsync(id, brokerPort, traits, password, Assemble, cancellation);

        NodeBoard Assemble(MqttLink link, VirtualFlash flash, CancellationToken stopping)
        {
            var board = new VirtualBoard(signal, traits);
            var power = new BenchPower(board.Clock, stopping);
            link.Delivering += message =>
            {
                if (BenchPower.StartOf(message) is { } start)
                {
                    power.Approach(start - signal.FirstSecond);
                }
            };
            return new NodeBoard(board, board, board.Voltmeter, link, flash, power, power, power);
        }
    }

    /// <summary>Starts a node on a <see cref="LiveBoard"/>, which keeps the time of day instead of jumping.</summary>
    public static Task<VirtualNode> StartLiveAsync(
        string id, int brokerPort, Vibration feel, BoardTraits traits, string password, CancellationToken cancellation)
    {
        return StartAsync(id, brokerPort, traits, password, Assemble, cancellation);

        NodeBoard Assemble(MqttLink link, VirtualFlash flash, CancellationToken stopping)
        {
            var board = new LiveBoard(feel, traits, stopping);
            link.Delivering += board.Overhear;
            return new NodeBoard(board, board, board.Voltmeter, link, flash, board, board.Bench, board.Bench);
        }
    }

    /// <summary>Stops the node and disconnects it. A fault in the node's code is thrown here.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, true))
        {
            return;
        }

        await _stopping.CancelAsync();
        try
        {
            await Completion;
        }
        finally
        {
            _stopping.Dispose();
        }
    }

    private static async Task<VirtualNode> StartAsync(
        string id,
        int brokerPort,
        BoardTraits traits,
        string? password,
        Assembler assemble,
        CancellationToken cancellation)
    {
        var setup = new Provisioning
        {
            Id = id,
            Port = brokerPort,
            User = password is null ? "" : id,
            Password = password ?? "",
        };
        var node = new VirtualNode(setup, traits, assemble);
        try
        {
            await await Task.WhenAny(node._listening.Task, node.Completion).WaitAsync(cancellation);
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    private void Run(NodeBoard board)
    {
        try
        {
            while (!_stopping.IsCancellationRequested)
            {
                LeakNode.Run(board);
            }
        }
        catch (OperationCanceledException) when (_stopping.IsCancellationRequested)
        {
            // Stopped while it waited.
        }
        finally
        {
            _link.Dispose();
        }
    }
}
