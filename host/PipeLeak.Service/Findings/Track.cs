using PipeLeak.Pipes;

namespace PipeLeak.Service.Findings;

/// <summary>Every sighting of one place on a span, oldest first.</summary>
internal sealed class Track
{
    /// <summary>A track is followed by its latest sightings, which keeps the work linear in its length.</summary>
    private const int Memory = 30;

    private readonly List<Sighting> _sightings = [];

    private Track(Sighting first)
    {
        _sightings.Add(first);
        Place = first.Place;
    }

    public IReadOnlyList<Sighting> Sightings => _sightings;

    public Place Place { get; private set; }

    /// <summary>Sorts sightings by place, in order of time, so the order of their analysis does not matter.</summary>
    public static List<Track> Follow(IEnumerable<Hearing> hearings, PipeSpan pipe)
    {
        List<Track> tracks = [];
        foreach (Hearing hearing in hearings.OrderBy(hearing => hearing.StartSecond))
        {
            List<Sighting> unplaced = [.. hearing.Sightings];
            var nearestFirst =
                from track in tracks
                from sighting in hearing.Sightings
                where track.Place.Matches(sighting.Place, pipe)
                orderby track.Place.GapTo(sighting.Place)
                select (track, sighting);
            foreach ((Track track, Sighting sighting) in nearestFirst.ToArray())
            {
                // What one survey told apart stays apart.
                if (track._sightings[^1].StartSecond != hearing.StartSecond && unplaced.Remove(sighting))
                {
                    track._sightings.Add(sighting);
                    track.Place = Place.Mean([.. track._sightings.TakeLast(Memory)]);
                }
            }

            tracks.AddRange(unplaced.Select(sighting => new Track(sighting)));
        }

        return tracks;
    }
}
