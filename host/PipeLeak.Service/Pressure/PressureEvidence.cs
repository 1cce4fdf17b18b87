using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>All that pressure has shown on one span, against which its acoustic findings are checked.</summary>
internal sealed class PressureEvidence(
    PipeSpan pipe, SpanShot[] shots, IReadOnlyList<Basis> bursts, Dictionary<long, (double? A, double? B)> statics)
{
    /// <summary>A section that was given only by its speed counts as water.</summary>
    public static bool IsWater(PipeSpan pipe) => !pipe.Sections.Any(section => section.Pipe is { Fluid.IsGas: true });

    public static async Task<PressureEvidence> ReadAsync(
        DbConnection connection, WatchedSpan span, IReadOnlyList<Basis> bursts)
    {
        IEnumerable<string> shots = await connection.QueryAsync<string>(
            "SELECT evidence FROM watches WHERE span_id = @Id AND evidence IS NOT NULL", new { span.Id });
        var statics = await connection.QueryAsync<(long Second, double? A, double? B)>(
            "SELECT start_second, pressure_a, pressure_b FROM hearings WHERE span_id = @Id", new { span.Id });
        return new PressureEvidence(
            span.Pipe,
            [.. shots.Select(json => StoredJson.Read<SpanShot>(json))],
            bursts,
            statics.ToDictionary(row => row.Second, row => (row.A, row.B)));
    }

    /// <summary>Copies a survey's static pressures from its records to its hearing.</summary>
    public static async Task NoteStaticsAsync(DbConnection connection, WatchedSpan span, long second) =>
        await connection.ExecuteAsync(
            "UPDATE hearings SET pressure_a = @a, pressure_b = @b WHERE span_id = @Id AND start_second = @second",
            new
            {
                span.Id,
                second,
                a = await StaticAsync(connection, span.NodeA, second),
                b = await StaticAsync(connection, span.NodeB, second),
            });

    /// <summary>One check for each model that suits the span's fluid, always in the same order.</summary>
    public Check[] Test(Basis finding, IEnumerable<Basis> acoustic)
    {
        (double? a, double? b) = statics.GetValueOrDefault(finding.Sightings[^1].StartSecond);
        return IsWater(pipe)
            ?
            [
                ShotCheck.Of(finding, acoustic, shots, pipe),
                BurstCheck.Of(finding, acoustic, bursts, pipe),
                StaticCheck.Of(finding, a, b, pipe),
            ]
            : [];
    }

    private static async Task<double?> StaticAsync(DbConnection connection, string nodeId, long second)
    {
        byte[]? message = await connection.QuerySingleOrDefaultAsync<byte[]>(
            "SELECT message FROM blocks WHERE node_id = @nodeId AND start_second = @second AND block_index = 0",
            new { nodeId, second });
        float? pressure = message is null ? null : RecordBlock.Decode(message, out _)?.Header.Sensors.StaticPressure;
        return float.IsFinite(pressure ?? float.NaN) ? pressure : null;
    }
}
