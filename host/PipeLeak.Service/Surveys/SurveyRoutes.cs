using System.ComponentModel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Acoustics;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Surveys;

/// <summary><c>/api/v1/surveys</c>, and the surveys under each span.</summary>
internal static class SurveyRoutes
{
    private const string Wav = "audio/wav";

    public static void MapSurveys(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("").WithTags("Surveys");
        all.MapGet("/surveys", ListAsync).WithSummary("List the surveys of all spans, newest first.");
        all.MapGet("/spans/{id}/surveys", ListOfSpanAsync).WithSummary("List a span's surveys, newest first.");
        all.MapPost("/spans/{id}/surveys", OrderAsync).WithSummary("Survey a span now, or at a given time.");

        RouteGroupBuilder survey = all.MapGroup("/spans/{id}/surveys/{startSecond:long}");
        survey.MapGet("", GetAsync).WithSummary("Give a survey's progress and result.");
        survey.MapGet("/evidence", EvidenceAsync).WithSummary("Give the correlation, spectra and coherence.");
        survey.MapGet("/spectra", SpectraAsync).WithSummary("Give the spectra that the nodes computed.");
        survey.MapGet("/records.wav", ExportAsync).WithSummary("Give both records as stereo WAV on GPS time.")
            .Produces<Stream>(contentType: Wav);
        survey.MapPost("/trial", TryAsync).WithSummary("Analyse with another band or pipe, and store nothing.");
        survey.MapPost("/wave-speed", MeasureAsync).WithSummary("Measure the wave speed from an open hydrant.");
    }

    private static Task<Page<Survey>> ListAsync([AsParameters] PageRequest page, SurveyCatalogue surveys) =>
        PageAsync(page, surveys, spanId: null);

    private static async Task<Page<Survey>> ListOfSpanAsync(
        string id, [AsParameters] PageRequest page, SpanEditor spans, SurveyCatalogue surveys) =>
        await PageAsync(page, surveys, (await spans.GetAsync(id)).Id);

    private static Task<Page<Survey>> PageAsync(PageRequest page, SurveyCatalogue surveys, string? spanId) =>
        page.ReadAsync(
            new SurveyKey("", long.MaxValue),
            (after, limit) => surveys.ListAsync(spanId, after, limit),
            survey => new SurveyKey(survey.SpanId, survey.StartSecond));

    private static async Task<Created<Survey>> OrderAsync(
        string id, SurveyOrder? order, Surveyor surveyor, SurveyCatalogue surveys, CancellationToken cancellation)
    {
        SurveyKey key = await surveyor.OrderAsync(id, order ?? new SurveyOrder(), cancellation);
        return TypedResults.Created($"/api/v1/spans/{id}/surveys/{key.StartSecond}", await surveys.GetAsync(key));
    }

    private static Task<Survey> GetAsync([AsParameters] SurveyPath path, SurveyCatalogue surveys) =>
        surveys.GetAsync(path.ToKey());

    private static Task<Examination> EvidenceAsync(
        [AsParameters] SurveyPath path, SurveyLab lab, CancellationToken cancellation) =>
        lab.ExamineAsync(path.ToKey(), new Trial(), cancellation);

    private static async Task<SpectraPair> SpectraAsync(
        [AsParameters] SurveyPath path, SurveyCatalogue surveys, SpectraStore spectra) =>
        await spectra.ReadAsync(await surveys.GetAsync(path.ToKey()));

    private static async Task<FileContentHttpResult> ExportAsync(
        [AsParameters] SurveyPath path, SurveyLab lab, CancellationToken cancellation) => TypedResults.File(
        await lab.ExportAsync(path.ToKey(), cancellation),
        Wav,
        $"{path.SpanId}-{path.StartSecond}.wav",
        enableRangeProcessing: true);

    private static Task<Examination> TryAsync(
        [AsParameters] SurveyPath path, Trial trial, SurveyLab lab, CancellationToken cancellation) =>
        lab.ExamineAsync(path.ToKey(), trial, cancellation);

    private static Task<SpeedResult> MeasureAsync(
        [AsParameters] SurveyPath path, Hydrant hydrant, SurveyLab lab, CancellationToken cancellation) =>
        lab.MeasureSpeedAsync(path.ToKey(), hydrant, cancellation);

    internal sealed record SurveyPath(
        [FromRoute(Name = "id")][property: Description("The span's id.")] string SpanId,
        [FromRoute(Name = "startSecond")][property: Description("The survey's start, a GPS second.")] long StartSecond)
    {
        public SurveyKey ToKey() => new(SpanId, StartSecond);
    }
}
