using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Finds a leak in the trace of a shot, by fitting the whole transient.</summary>
public static class ShotLocator
{
    private const double WorkingRate = 2000; // Hz; a faster gauge is averaged down to about this
    private const double MostRoundTrips = 4.3, FewestRoundTrips = 1.2;

    /// <summary>Analyses a shot. Of the rig it uses the dimensions, the two heads and the friction factor.</summary>
    /// <param name="trace">From before the shot until at least the reservoir's first echo; four are best.</param>
    /// <param name="rig">The bench.</param>
    /// <param name="baseline">A like shot on the same pipe when it was tight, to cancel its fittings' echoes.</param>
    /// <exception cref="InputException">The baseline holds no usable shot, or the rig cannot be shot.</exception>
    public static ShotResult Locate(ShotTrace trace, Rig rig, ShotTrace? baseline = null)
    {
        ArgumentNullException.ThrowIfNull(trace);
        var model = ModelOf(rig);
        trace = trace.Thinned(WorkingRate);
        if (baseline is not null && ShotFront.Find(trace, model.Length) is { } front)
        {
            trace = LessBaseline(trace, front, baseline.Thinned(WorkingRate), rig, model);
        }

        return Analyse(trace, rig, model);
    }

    /// <summary>
    /// The <see cref="ShotResult.SmallestLeak"/> of the rig's planned injection, in m³/s. Null if the shot would be
    /// inconclusive.
    /// </summary>
    /// <param name="rig">The bench. It must give its wave speed, or its material and wall.</param>
    /// <param name="noise">The gauge's noise, in m RMS.</param>
    /// <param name="sampleRate">The gauge's rate, in Hz.</param>
    public static double? SmallestLeak(Rig rig, double noise = 0.01, double sampleRate = 2000)
    {
        Require.Positive(noise);
        Require.Positive(sampleRate);
        var model = ModelOf(rig);
        double speed = rig.Pipe.ExpectedWaveSpeed()
            ?? throw new InputException("A plan needs pipe.waveSpeed, or pipe.material and pipe.wall.");
        double rate = Math.Min(sampleRate, WorkingRate);
        ShotTrace planned = PlannedShot.Trace(rig, model, speed, rate, MostRoundTrips);
        return Analyse(planned, rig, model, noise * Math.Sqrt(rate / sampleRate)).SmallestLeak;
    }

    private static ShotModel ModelOf(Rig rig)
    {
        ArgumentNullException.ThrowIfNull(rig);
        return rig.Generator.Head <= rig.Reservoir.Head
            ? throw new InputException("generator.head must be above reservoir.head for a shot to be analysed.")
            : rig.Generator.DistanceFromValve >= rig.Pipe.Length / 2
            ? throw new InputException("generator.distanceFromValve must be under half of pipe.length.")
            : new ShotModel(rig);
    }

    private static ShotResult Analyse(ShotTrace trace, Rig rig, ShotModel model, double leastNoise = 0)
    {
        if (ShotFront.Find(trace, model.Length) is not { } front)
        {
            return Inconclusive("The trace holds no shot: it must start quiet, then rise well clear of its noise.");
        }

        if (WrongScale(front, rig) is { } scale)
        {
            return Inconclusive(
                $"The trace starts at {scale:G2} times the reservoir's head, and its rise is as far off. " +
                "Check the unit in its heading, and the heads in the rig.");
        }

        if (front.RoundTrip(model.Length) is not { } trip || trace.End < front.Middle + FewestRoundTrips * trip)
        {
            return Inconclusive("The trace holds no whole echo from the reservoir. Record for longer, or fire faster.");
        }

        double noise = Math.Max(Math.Max(front.Noise, leastNoise), ShotModel.Accuracy * front.Height);
        ShotJudge judge = Search(trace, rig, model, front, noise, trip);
        foreach (double speed in judge.OtherSpeeds().TakeWhile(_ => judge.Doubtful))
        {
            ShotJudge rival = Search(trace, rig, model, front, noise, 2 * model.Length / speed);
            judge = rival.Badness < judge.Badness ? rival : judge;
        }

        return judge.Result();
    }

    // An offset or a throttled valve explains one mismatch. The level and the rise both off point to a wrong unit.
    private static double? WrongScale(ShotFront front, Rig rig)
    {
        double level = front.Level / rig.Reservoir.Head;
        double rise = front.Height / (rig.Generator.Head - rig.Reservoir.Head);
        return (level > 3 && rise > 2) || (level < 1.0 / 3 && rise < 1.3 * level) ? level : null;
    }

    private static ShotJudge Search(
        ShotTrace trace, Rig rig, ShotModel model, ShotFront front, double noise, double trip)
    {
        trace = trace.Between(front.Foot - trip / 2, front.Middle + MostRoundTrips * trip);
        Unknowns guess = front.FirstGuess(rig, 2 * model.Length / trip, trace.End);
        ShotFitter Until(double trips) =>
            new(model, trace.Between(trace.Start, front.Middle + trips * trip), noise, guess);

        // Each pass multiplies an error of speed, so the first echo is matched before the later ones are let in.
        ShotFitter firstEcho = Until(1.5).Blurred(front.Blur);
        Unknowns nearest = Enumerable.Range(-16, 33)
            .Select(i => guess.With(Unknown.Speed, guess[Unknown.Speed] * (1 + 0.005 * i))).MinBy(firstEcho.Cost)!;

        // A poor first curve can favour a speed at which its echo merely misses the true one, so both are tried.
        Unknowns start = new[] { guess, nearest }.DistinctBy(from => from[Unknown.Speed])
            .Select(from => firstEcho.Descend(from, tolerance: 0.02))
            .MinBy(fit => fit.Cost)!.Unknowns.HeldFrom(front.Middle + trip);
        ShotFitter whole = Until(MostRoundTrips);
        return new ShotJudge(rig, front, whole, new LeakSearch(whole, front, start));
    }

    // What a tight model cannot explain in the baseline belongs to the rig, and recurs in every like shot.
    private static ShotTrace LessBaseline(
        ShotTrace trace, ShotFront front, ShotTrace baseline, Rig rig, ShotModel model)
    {
        ShotResult result = Analyse(baseline, rig, model);
        if (result.Evidence is not { } tight || ShotFront.Find(baseline, model.Length) is not { } its)
        {
            throw new InputException($"The baseline cannot be used. {result.Reason}");
        }

        ShotTrace measured = tight.Measured;
        var pattern = new ShotTrace(
            measured.Values.Zip(tight.Tight, (head, fitted) => head - fitted), measured.SampleRate, measured.Start);
        double lag = front.Middle - its.Middle, scale = front.Height / its.Height;
        ShotTrace shared = trace.Between(pattern.Start + lag, pattern.End + lag);
        return new ShotTrace(
            shared.Values.Select((head, i) => head - scale * pattern.At(shared.TimeOf(i) - lag)),
            shared.SampleRate,
            shared.Start);
    }

    private static ShotResult Inconclusive(string reason) =>
        new() { Verdict = ShotVerdict.Inconclusive, Reason = reason };
}
