using Dapper;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Surveys;

/// <summary>Values at 0 Hz and at each further step, in Hz.</summary>
internal sealed record Curve(double Step, IReadOnlyList<double> Values);

/// <summary>What a node itself computed, before it narrowed its record to a band.</summary>
/// <param name="Power">The density in dB of full scale squared per hertz.</param>
/// <param name="Coherence">Squared, with the span's other node. Null if that node's probe did not come.</param>
internal sealed record NodeSpectra(Curve Power, Curve? Coherence);

/// <summary>The spectra from the two ends of a span. One that did not come is null.</summary>
internal sealed record SpectraPair(NodeSpectra? A, NodeSpectra? B);

/// <summary>Keeps the spectra that a node publishes with each record, as they came.</summary>
internal sealed class SpectraStore(Database database, TimeProvider time, Refusals refusals) : IMessageHandler
{
    public string TopicName => "spectra";

    public async Task<Reply?> HandleAsync(string nodeId, byte[] message)
    {
        if (SurveySpectra.Decode(message, out Refusal refusal) is not { } spectra)
        {
            refusals.Add(Topics.Of(nodeId, TopicName), refusal.ToString());
            return null;
        }

        await database.WriteAsync(connection => connection.ExecuteAsync(
            """
            INSERT INTO spectra (node_id, start_second, message, received_at)
            SELECT id, @StartSecond, @message, @now FROM nodes WHERE id = @nodeId ON CONFLICT DO NOTHING
            """,
            new { nodeId, spectra.StartSecond, message, now = time.UnixMilliseconds() }));
        return null;
    }

    public async Task<SpectraPair> ReadAsync(Survey survey) => new(
        await ReadAsync(survey.A.Node, survey.B.Node, survey.StartSecond),
        await ReadAsync(survey.B.Node, survey.A.Node, survey.StartSecond));

    private static Curve Sampled(double step, int count, Func<int, double> valueAt) =>
        new(step, [.. Enumerable.Range(0, count).Select(bin => Math.Round(valueAt(bin), 3))]);

    private async Task<NodeSpectra?> ReadAsync(string nodeId, string partner, long start)
    {
        byte[]? message = await database.ReadAsync(connection => connection.QuerySingleOrDefaultAsync<byte[]>(
            "SELECT message FROM spectra WHERE node_id = @nodeId AND start_second = @start", new { nodeId, start }));
        if (message is null || SurveySpectra.Decode(message, out _) is not { } spectra)
        {
            return null;
        }

        PartnerCoherence? shared = Array.Find(spectra.Partners, each => each.PartnerId == partner);
        return new NodeSpectra(
            Sampled(SurveySpectra.BinWidth, spectra.BinCount, spectra.LevelAt),
            shared is null ? null : Sampled(PartnerCoherence.BinWidth, shared.BinCount, shared.At));
    }
}
