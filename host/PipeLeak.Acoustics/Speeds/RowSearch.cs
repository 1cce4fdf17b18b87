using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Speeds;

/// <summary>Works out which sounds of different pairs are one source.</summary>
internal static class RowSearch
{
    // Two delays give a position and a speed; the third checks them.
    private const int FewestPairs = 3;

    /// <summary>The sources that several pairs agree on, best supported first.</summary>
    public static List<RowFit> Find(Row row, IReadOnlyList<Reading> readings)
    {
        IEnumerable<RowFit> fits = Guesses(row, readings)
            .Select(
                guess => (guess.Position, guess.Factor, Matches: Match(row, readings, guess.Position, guess.Factor)))
            .Where(guess => guess.Matches.Length >= FewestPairs)
            .DistinctBy(
                guess => (row.GapAt(guess.Position), string.Join(' ', guess.Matches.Select(x => x.Sound.Delay))))
            .Select(guess => RowFit.Solve(row, guess.Matches, guess.Position, guess.Factor))
            .OfType<RowFit>();

        // Sources on one side of a pair share its peak, so each must bring two readings of its own.
        List<RowFit> sources = [];
        foreach (RowFit fit in fits.OrderByDescending(fit => fit.Readings.Count).ThenBy(fit => fit.Misfit))
        {
            if (fit.Readings.Except(sources.SelectMany(source => source.Readings)).Count() >= 2)
            {
                sources.Add(fit);
            }
        }

        return sources;
    }

    /// <summary>Any source lies outside some pair, whose delay gives the speed; another then gives the place.</summary>
    private static IEnumerable<(double Position, double Factor)> Guesses(Row row, IReadOnlyList<Reading> readings) =>
        from outside in readings
        let factor = row.Between(outside.First, outside.Second, 1).CrossingTime / Math.Abs(outside.Sound.Delay)
        where row.Range.Allows(factor)
        from around in readings
        let pair = row.Between(around.First, around.Second, factor)
        select (row.Positions[around.First] + Math.Clamp(pair.PositionOf(around.Sound.Delay), 0, pair.Length), factor);

    /// <summary>Each pair's sound nearest to the guess. The gate is wide, since the fit is the judge.</summary>
    private static Reading[] Match(Row row, IReadOnlyList<Reading> readings, double position, double factor)
    {
        PipeSpan pipe = row.Main.WithSpeedsScaled(factor, 0);
        double gate = 0.03 * pipe.CrossingTime + 2 * row.ClockTolerance;
        double Miss(Reading reading) =>
            Math.Abs(reading.Sound.Delay - row.Delay(pipe, row.GapAt(position), position, reading));
        return
        [
            .. readings.Where(reading => Miss(reading) < gate + 4 * reading.Sound.Deviation)
                .GroupBy(reading => (reading.First, reading.Second))
                .Select(pair => pair.MinBy(Miss)!),
        ];
    }
}
