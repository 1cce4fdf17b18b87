using PipeLeak.Pipes;

namespace PipeLeak.Service.Findings;

/// <summary>Shares a span's sightings out among its findings, so that each keeps its identity.</summary>
internal static class Merger
{
    /// <summary>Gives every known finding again, and a new one for each place that none accounts for.</summary>
    public static List<Basis> Merge(
        IReadOnlyList<Basis> known, IEnumerable<Hearing> hearings, PipeSpan pipe, Func<string> newId)
    {
        List<Track> tracks = Track.Follow(hearings, pipe);
        Dictionary<Basis, Track?> homes = known.ToDictionary(basis => basis, basis => Sharing(basis, tracks));
        foreach (Basis stray in known.Where(basis => homes[basis] is null))
        {
            Place place = stray.Place();
            homes[stray] = tracks.Except(homes.Values.OfType<Track>())
                .Where(track => IsRemeasured(stray, track, pipe))
                .MinBy(track => track.Place.GapTo(place));
        }

        ILookup<Track?, Basis> claimants = known.ToLookup(basis => homes[basis]);
        return
        [
            .. tracks.SelectMany(track => Divide(track, [.. claimants[track]], newId)),
            .. claimants[null].Select(basis => With(basis, [])),
        ];
    }

    private static Track? Sharing(Basis basis, List<Track> tracks) => tracks
        .Select(track => (Track: track, Shared: track.Sightings.Intersect(basis.Sightings).Count()))
        .Where(each => each.Shared > 0)
        .OrderByDescending(each => each.Shared)
        .Select(each => each.Track)
        .FirstOrDefault();

    /// <summary>A new wave speed changes the allowance for dispersion, so reanalysis can shift a delay.</summary>
    private static bool IsRemeasured(Basis basis, Track track, PipeSpan pipe)
    {
        const double LargestShift = 0.05; // of the time that sound takes to cross the span
        Place place = basis.Place();
        bool sameSurvey =
            track.Sightings.IntersectBy(basis.Sightings.Select(s => s.StartSecond), s => s.StartSecond).Any();
        return place.Matches(track.Place, pipe)
            || (sameSurvey && place.GapTo(track.Place) <= LargestShift * pipe.CrossingTime);
    }

    /// <summary>Each repair closes the sightings before it. The rest are one finding's.</summary>
    private static IEnumerable<Basis> Divide(Track track, Basis[] claimants, Func<string> newId)
    {
        Sighting[] rest = [.. track.Sightings];
        foreach (Basis repaired in claimants.Where(c => c.RepairSecond is not null).OrderBy(c => c.RepairSecond))
        {
            Sighting[] before = [.. rest.TakeWhile(sighting => sighting.StartSecond <= repaired.RepairSecond)];
            yield return With(repaired, before);
            rest = rest[before.Length..];
        }

        IEnumerable<Basis> heirs = claimants.Where(c => c.RepairSecond is null)
            .OrderBy(c => c.Decision is null)
            .ThenBy(c => c.Sightings[0].StartSecond)
            .ThenBy(c => c.Id, StringComparer.Ordinal);
        foreach (Basis heir in heirs)
        {
            yield return With(heir, rest);
            rest = [];
        }

        if (rest.Length > 0)
        {
            yield return new Basis(newId(), rest);
        }
    }

    private static Basis With(Basis basis, Sighting[] sightings) => sightings.Length > 0
        ? basis with { Sightings = sightings, Supported = true }
        : basis with { Supported = false };
}
