using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>Makes a network of drawn lines.</summary>
/// <remarks>
/// An end joins the ends and lines within the tolerance. A valve cuts only the nearest line, so that one at a
/// crossing does not join two pipes that pass over each other.
/// </remarks>
internal sealed class Snapping(Link[] pipes, double tolerance)
{
    /// <summary>Bounds the work on a file whose points all crowd onto one latitude.</summary>
    private const long MostComparisons = 1_000_000_000;

    /// <summary>Never equal, so that a search gives the first spot at or past a latitude.</summary>
    private static readonly Comparer<Spot> Northwards =
        Comparer<Spot>.Create((x, y) => x.Place.Latitude < y.Place.Latitude ? -1 : 1);

    private readonly double _reach = tolerance / Place.ShortestDegree;
    private long _comparisons;

    public static PipeNetwork Join(Link[] pipes, List<(string[] Names, Place Place)> valves, double tolerance)
    {
        var snapping = new Snapping(pipes, tolerance);
        (Link[] joined, Spot[] ends) = snapping.JoinEnds();
        Spot[] points =
            [.. valves.Select((valve, i) => new Spot(valve.Place, ends.Length + i)).OrderBy(s => s.Place.Latitude)];
        IEnumerable<Cut> tees = snapping.Cuts(ends)
            .Where(cut => cut.Joint != joined[cut.Pipe].From && cut.Joint != joined[cut.Pipe].To)
            .GroupBy(cut => (cut.Joint, cut.Pipe)).Select(near => near.MinBy(cut => cut.Gap));

        // A valve belongs to the live main, not to the abandoned one that it replaced.
        IEnumerable<Cut> seats = snapping.Cuts(points).GroupBy(cut => cut.Joint)
            .Select(near => near.MinBy(cut => (pipes[cut.Pipe].IsClosed, cut.Gap)));
        ILookup<int, Cut> cuts = tees.Concat(seats).ToLookup(cut => cut.Pipe);
        return new PipeNetwork(
            ends.Length + points.Length,
            [.. joined.SelectMany((pipe, i) => Pieces(pipe, cuts[i]))],
            [.. valves.Select((valve, i) => new Valve(valve.Names[0], ends.Length + i) { Aliases = valve.Names })]);
    }

    /// <summary>Cuts a pipe, sharing its length out as it is drawn.</summary>
    private static IEnumerable<Link> Pieces(Link pipe, IEnumerable<Cut> cuts)
    {
        double scale = pipe.Length / Place.Along(pipe.Route);
        (int from, int vertex, Place start) = (pipe.From, 1, pipe.Route[0]);
        var end = new Cut(0, pipe.Route.Count - 2, 1, 0, pipe.To);
        foreach (Cut cut in cuts.OrderBy(cut => (cut.Segment, cut.Share)).Append(end))
        {
            Place stop = pipe.Route[cut.Segment].Towards(pipe.Route[cut.Segment + 1], cut.Share);
            Place[] route = [start, .. pipe.Route.Take(vertex..(cut.Segment + 1)), stop];
            yield return pipe with { From = from, To = cut.Joint, Route = route, Length = scale * Place.Along(route) };
            (from, vertex, start) = (cut.Joint, cut.Segment + 1, stop);
        }
    }

    /// <summary>Numbers the joints at the pipes' ends, from south to north.</summary>
    private (Link[] Pipes, Spot[] Joints) JoinEnds()
    {
        List<Spot> joints = [];
        Dictionary<Place, int> jointAt = [];
        IEnumerable<Place> ends = pipes.SelectMany(pipe => new[] { pipe.Route[0], pipe.Route[^1] }).Distinct();
        foreach (Place end in ends.OrderBy(place => place.Latitude))
        {
            int joint = Near(joints, end, end).Where(spot => spot.Place.DistanceTo(end) <= tolerance)
                .Select(spot => spot.Joint).FirstOrDefault(joints.Count);
            jointAt[end] = joint;
            if (joint == joints.Count)
            {
                joints.Add(new Spot(end, joint));
            }
        }

        return ([.. pipes.Select(p => p with { From = jointAt[p.Route[0]], To = jointAt[p.Route[^1]] })], [.. joints]);
    }

    private IEnumerable<Cut> Cuts(Spot[] spots)
    {
        List<Spot> sorted = [.. spots];
        return
            from pipe in Enumerable.Range(0, pipes.Length)
            let line = pipes[pipe].Route
            from segment in Enumerable.Range(0, line.Count - 1)
            from spot in Near(sorted, line[segment], line[segment + 1])
            let foot = spot.Place.Onto(line[segment], line[segment + 1])
            where foot.Gap <= tolerance
            select new Cut(pipe, segment, foot.Share, foot.Gap, spot.Joint);
    }

    /// <summary>The spots in a box around a segment, from a list in order of latitude.</summary>
    private IEnumerable<Spot> Near(List<Spot> spots, Place a, Place b)
    {
        double south = Math.Min(a.Latitude, b.Latitude) - _reach, north = Math.Max(a.Latitude, b.Latitude) + _reach;
        double wide = Math.Abs(a.DegreesEastTo(b)) + _reach / Math.Cos(double.DegreesToRadians(a.Latitude));
        int first = ~spots.BinarySearch(new Spot(new Place(south, 0), 0), Northwards);
        for (int i = first; i < spots.Count && spots[i].Place.Latitude <= north; i++)
        {
            bool isInside = Math.Abs(a.DegreesEastTo(spots[i].Place)) <= wide;
            _comparisons += isInside ? 100 : 1;
            if (_comparisons > MostComparisons)
            {
                throw new InputException("Its lines and points are too many or too crowded. Export one district.");
            }

            if (isInside)
            {
                yield return spots[i];
            }
        }
    }

    private readonly record struct Spot(Place Place, int Joint);

    private readonly record struct Cut(int Pipe, int Segment, double Share, double Gap, int Joint);
}
