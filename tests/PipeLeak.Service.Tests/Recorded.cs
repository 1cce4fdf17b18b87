using System.Buffers.Binary;
using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Surveys;
using PipeLeak.Simulation;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Service.Tests;

/// <summary>
/// What two virtual nodes published in one survey of a simulated leak, and what the service made of it.
/// </summary>
internal sealed record Recorded(byte[][] A, byte[][] B, SurveyResult Result)
{
    public const double LeakAt = 31.7;
    public const long Start = 1_450_000_000;
    private const int Seconds = 8;
    private const double Rate = 16_000;

    private static readonly Lazy<Task<Recorded>> Shared = new(RecordAsync);

    public static WatchedSpan Span { get; } = new("a-b", "a", "b", new PipeSpan(new Section(100, 1250)));

    public static SurveyKey Key { get; } = new(Span.Id, Start);

    public static Task<Recorded> OnceAsync() => Shared.Value;

    /// <summary>The messages of a node with a one-letter id, as if it had reported another lock.</summary>
    public static byte[][] WithLock(byte[][] messages, LockStates state) =>
        [.. messages.Select(message => Patched(message, offset: 18, (byte)state))];

    /// <summary>A message with one byte changed, and a checksum to match.</summary>
    public static byte[] Patched(byte[] message, int offset, byte value)
    {
        byte[] patched = [.. message];
        patched[offset] = value;
        BinaryPrimitives.WriteUInt32LittleEndian(patched.AsSpan(^4), Envelope.Checksum(patched, patched.Length - 4));
        return patched;
    }

    private static async Task<Recorded> RecordAsync()
    {
        VirtualPipe pipe = new VirtualPipe(Span.Pipe, Rate, Seconds, seed: 1)
            .Add(new NoiseSource(LeakAt, new Acoustics.Band(500, 2500), SignalToNoiseDb: 0));
        await using var service = new BareService();
        await service.StartAsync();
        await service.Get<SpanStore>().AddAsync(Span);
        int port = service.Get<Messaging.EmbeddedBroker>().EndPoint.Port;
        Security.NodeCredentials passwords = service.Get<Security.NodeCredentials>();
        await using VirtualNode a =
            await VirtualNode.StartAsync("a", port, Felt(pipe.A), seed: 1, await passwords.IssueAsync("a"));
        await using VirtualNode b =
            await VirtualNode.StartAsync("b", port, Felt(pipe.B), seed: 2, await passwords.IssueAsync("b"));

        SurveyResult result = await service.Get<Surveyor>()
            .RunUncheckedAsync(Span.Id, new SurveyCommand(Start, Seconds, Protocol.Band.Wide), service.Patience);
        RecordStore records = service.Get<RecordStore>();
        return new Recorded([.. await records.ReadAsync("a", Start)], [.. await records.ReadAsync("b", Start)], result);
    }

    private static SensorSignal Felt(float[] samples) => new(Array.ConvertAll(samples, x => 0.02f * x), Rate, Start);
}
