using Microsoft.AspNetCore.Http;
using PipeLeak.Acoustics;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Api;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Surveys;

/// <summary>What to assume instead of the usual.</summary>
/// <param name="Band">Listen only here, in Hz, within what the nodes kept.</param>
/// <param name="Sections">The pipe, in order from A.</param>
internal sealed record Trial(RecordingBand? Band = null, IReadOnlyList<SectionDescription>? Sections = null);

/// <summary>A result and the curves behind it. They are null if the records could not be correlated.</summary>
internal sealed record Examination(SurveyResult Result, Evidence? Evidence);

/// <summary>Where a hydrant was open during a survey.</summary>
/// <param name="DistanceFromA">In m. For one beyond a node, any place on that side will do.</param>
/// <param name="Tolerance">Half the 95% interval of that place, in m.</param>
/// <param name="Apply">Whether to correct the span with the speed, if one is measured.</param>
internal sealed record Hydrant(double DistanceFromA, double Tolerance = 0, bool Apply = false);

/// <summary>Works on a survey's kept records for a user.</summary>
internal sealed class SurveyLab(
    Database database, SpanEditor spans, SurveyCatalogue surveys, RecordStore records, AcousticFindings findings)
    : IDisposable
{
    private const double FarthestHydrant = 100_000;

    /// <summary>One at a time, so that browsing cannot starve the night's analysis.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Analyses a survey again, and stores nothing.</summary>
    public async Task<Examination> ExamineAsync(SurveyKey survey, Trial trial, CancellationToken cancellation)
    {
        WatchedSpan span = await spans.GetAsync(survey.SpanId);
        PipeSpan pipe = trial.Sections is null ? span.Pipe : SectionDescription.ToSpan(trial.Sections);
        RecordingBand? band = trial.Band?.Checked();
        SurveyResult result = await WithRecordsAsync(
            survey, pair => (band is null ? pair : Within(pair, band)).Locate(pipe), cancellation);
        return new Examination(result, result.Evidence);
    }

    public async Task<SpeedResult> MeasureSpeedAsync(SurveyKey survey, Hydrant hydrant, CancellationToken cancellation)
    {
        WatchedSpan span = await spans.GetAsync(survey.SpanId);
        double place = Given.Between(hydrant.DistanceFromA, -FarthestHydrant, FarthestHydrant, "distanceFromA");
        double tolerance = Given.Between(hydrant.Tolerance, 0, span.Pipe.Length, "tolerance");
        SpeedResult result = await WithRecordsAsync(
            survey,
            pair => SpeedMeter.Measure(pair.A, pair.B, span.Pipe, place, tolerance, pair.Options),
            cancellation);
        if (hydrant.Apply && result.WaveSpeed is { } speed)
        {
            await ApplyAsync(
                span, new SpeedCorrection(speed.Factor, speed.Tolerance, SpeedSource.Hydrant, $"{survey.StartSecond}"));
        }

        return result;
    }

    /// <summary>A stereo WAV file, with end A first, whose sample 0 is the start second.</summary>
    public Task<byte[]> ExportAsync(SurveyKey survey, CancellationToken cancellation) => WithRecordsAsync(
        survey,
        pair =>
        {
            using var file = new MemoryStream();
            WavWriter.Write(file, pair.A, pair.B);
            return file.ToArray();
        },
        cancellation);

    public void Dispose() => _turn.Dispose();

    private static RecordPair Within(RecordPair pair, RecordingBand wanted)
    {
        Band kept = pair.Options.Band!.Value;
        (double low, double high) = (Math.Max(kept.Low, wanted.Low), Math.Min(kept.High, wanted.High));
        return low < high
            ? pair with { Options = pair.Options with { Band = new Band(low, high) } }
            : throw new InputException($"The nodes kept only {kept.Low} to {kept.High} Hz of this survey.");
    }

    // The factor is relative to the pipe that was measured against, so a second click must not apply it twice.
    private Task<WatchedSpan> ApplyAsync(WatchedSpan measured, SpeedCorrection correction) =>
        database.WriteAsync(async connection =>
            StoredJson.WritePipe((await SpanStore.LockAsync(connection, measured.Id)).Pipe)
                == StoredJson.WritePipe(measured.Pipe)
                ? await findings.ReviseAsync(
                    connection, await SpanStore.CorrectSpeedAsync(connection, measured.Id, correction))
                : throw Problems.Conflict("The span was changed during the measurement. Measure again."));

    private async Task<T> WithRecordsAsync<T>(SurveyKey key, Func<RecordPair, T> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            Survey survey = await surveys.GetAsync(key);
            return work(RecordPair.Of(await ReadAsync(survey, survey.A), await ReadAsync(survey, survey.B)));
        }
        catch (UnusableRecordException unusable)
        {
            throw Problems.Conflict($"{unusable.Message} {unusable.NextStep}");
        }
        finally
        {
            _turn.Release();
        }
    }

    private Task<IEnumerable<byte[]>> ReadAsync(Survey survey, RecordProgress record) =>
        record.Blocks == record.BlockCount ? records.ReadAsync(record.Node, survey.StartSecond)
        : survey.State == SurveyState.Done
            ? throw new ProblemException(StatusCodes.Status410Gone, "This survey's records are no longer kept.")
            : throw Problems.Conflict($"The record of node {record.Node} has not come in full.");
}
