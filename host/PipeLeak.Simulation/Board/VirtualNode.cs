using PipeLeak.Node;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// The real node code on a virtual board, connected to a broker on loopback. Publish a <c>SurveyCommand</c> that
/// starts at or after the signal's first second, and the blocks follow at once. Disposing stops the node.
/// </summary>
internal sealed class VirtualNode : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly MqttLink _link;
    private readonly BoardTraits _traits;
    private bool _disposed;

    private VirtualNode(BoardTraits traits)
    {
        _traits = traits;
        _link = new MqttLink(_stopping.Token);
    }

    /// <summary>The bytes of every PUBLISH packet sent so far, topics and MQTT's headers included.</summary>
    public long UploadedBytes => _link.UploadedBytes;

    /// <summary>The share by which this board's crystal runs fast: within ±50e-6. The node does not know it.</summary>
    public double CrystalError => _traits.CrystalError;

    /// <summary>Completes when the node is stopped, and faults if its code throws.</summary>
    public Task Completion { get; private set; } = Task.CompletedTask;

    /// <summary>Starts a node, and returns once it is listening for commands.</summary>
    /// <param name="id">The node's id, which is also its MQTT client id and user name.</param>
    /// <param name="brokerPort">The broker's port on loopback.</param>
    /// <param name="signal">What its sensor feels.</param>
    /// <param name="seed">Draws the board's crystal, delays and noise. Give each node its own.</param>
    /// <param name="password">The node's password, if the broker wants one.</param>
    /// <param name="cancellation">Gives up connecting.</param>
    public static async Task<VirtualNode> StartAsync(
        string id,
        int brokerPort,
        SensorSignal signal,
        int seed,
        string? password = null,
        CancellationToken cancellation = default)
    {
        var started = new VirtualNode(BoardTraits.Draw(seed));
        try
        {
            var board = new VirtualBoard(signal, started._traits);
            var node = new LeakNode(id, board, board, started._link);
            await started._link.ConnectAsync(id, brokerPort, password, cancellation);
            await OnOwnThread(node.Listen);
            started.Completion = OnOwnThread(() => started.Run(node));
            return started;
        }
        catch
        {
            await started.DisposeAsync();
            throw;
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
            await _link.DisconnectAsync();
            _link.Dispose();
            _stopping.Dispose();
        }
    }

    /// <summary>The node's calls block, which the thread pool must be spared.</summary>
    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(LeakNode node)
    {
        try
        {
            while (!_stopping.IsCancellationRequested)
            {
                node.Step();
            }
        }
        catch (OperationCanceledException) when (_stopping.IsCancellationRequested)
        {
            // Stopped while it waited for the link.
        }
    }
}
