using Microsoft.Extensions.Time.Testing;
using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests.Findings;

/// <summary>100 m of main, taken to carry sound at 1,200 m/s ± 10%, whose survey results the test makes up.</summary>
internal sealed class Street(Database database, string id = "high-street")
{
    public static readonly PipeSpan Pipe = new(new Section(100, 1200) { SpeedTolerance = 0.1 });
    public static readonly DateTimeOffset FirstNight = new(2026, 1, 1, 2, 0, 0, TimeSpan.Zero);

    public FakeTimeProvider Time { get; } = new(FirstNight);

    public FindingStore Findings => new(database, new AcousticFindings(Time), Time);

    /// <summary>A leak that the assumed speed puts at a distance, with a random error, both in m.</summary>
    public static Leak LeakAt(double distance, double random = 0.4)
    {
        double ofSpeed = 0.1 * Math.Abs(distance - 50);
        var parts = new Uncertainty { Delay = random, Clock = 0, Length = 0, WaveSpeed = ofSpeed };
        double reach = double.Hypot(random, ofSpeed);
        return new Leak
        {
            DistanceFromA = distance,
            Low = distance - reach,
            High = distance + reach,
            Delay = ((2 * distance) - 100) / 1200,
            Band = new Band(100, 900),
            SignalToNoiseDb = -3,
            Uncertainty = parts,
        };
    }

    public async Task<Street> LayAsync(SpanRoute? route = null)
    {
        await new SpanStore(database, Time).AddAsync(new WatchedSpan(id, "a", "b", Pipe) { Route = route });
        return this;
    }

    /// <summary>Completes the survey of a night, counted from 0, with leaks at these distances.</summary>
    public Task HearAsync(double night, params double[] distances) => CompleteAsync(night, new SurveyResult
    {
        Verdict = distances.Length > 0 ? Verdict.Leak : Verdict.NoLeak,
        Reason = "",
        NextStep = "",
        Leaks = [.. distances.Select(distance => LeakAt(distance))],
    });

    public Task CompleteAsync(double night, SurveyResult result) => database.WriteAsync(async connection =>
    {
        await SpanStore.LockAsync(connection, id);
        var survey = new SurveyKey(id, GpsTime.SecondOf(FirstNight.AddDays(night)));
        await new AcousticFindings(Time).SurveyCompletedAsync(survey, result, connection);
        return survey;
    });

    public Task<IReadOnlyList<Finding>> ListAsync() => Findings.ListAsync(new FindingFilter(id));

    public async Task<Finding> OnlyAsync() => Assert.Single(await ListAsync());

    public async Task<Finding> MarkAsync(FindingStatus status) =>
        await Findings.SetStatusAsync((await ListAsync())[0].Id, new StatusChange(status));
}
