namespace PipeLeak.Files.Networks;

/// <summary>The quickest way from one joint to every other, by Dijkstra's method.</summary>
internal sealed class PathTree
{
    private readonly IReadOnlyList<Link> _links;
    private readonly double[] _crossing, _time;
    private readonly int[] _via;
    private readonly List<int> _reached = [];

    /// <summary>Takes the seconds that sound needs for each link: infinite where it cannot pass.</summary>
    public PathTree(PipeNetwork network, double[] crossing, int root)
    {
        (_links, _crossing) = (network.Links, crossing);
        _time = [.. Enumerable.Repeat(double.PositiveInfinity, network.JointCount)];
        _via = [.. Enumerable.Repeat(-1, network.JointCount)];
        ILookup<int, int> touching = _links.SelectMany((link, i) => new[] { (link.From, i), (link.To, i) })
            .ToLookup(end => end.Item1, end => end.i);
        var queue = new PriorityQueue<int, double>();
        queue.Enqueue(root, _time[root] = 0);
        while (queue.TryDequeue(out int joint, out double time))
        {
            if (time > _time[joint])
            {
                continue;
            }

            _reached.Add(joint);
            foreach (int link in touching[joint])
            {
                int next = _links[link].Across(joint);
                if (time + crossing[link] < _time[next])
                {
                    _via[next] = link;
                    queue.Enqueue(next, _time[next] = time + crossing[link]);
                }
            }
        }
    }

    public double TimeTo(int joint) => _time[joint];

    /// <summary>The links from the root to a joint, each with the joint that it leads to.</summary>
    public List<(Link Link, int Joint)> PathTo(int joint)
    {
        List<(Link, int)> path = [];
        for (; _via[joint] >= 0; joint = _links[_via[joint]].Across(joint))
        {
            path.Add((_links[_via[joint]], joint));
        }

        path.Reverse();
        return path;
    }

    /// <summary>The quickest other way to the root of a second tree, and a link that only it takes.</summary>
    /// <remarks>
    /// Each joint hangs from some step of the best path. A link between joints that hang from different steps closes
    /// a loop around part of that path, which a dead end never does.
    /// </remarks>
    public (Link? Link, double Time) RunnerUp(PathTree back)
    {
        int[] step = new int[_time.Length];
        HashSet<int> taken = [];
        foreach ((_, int joint) in PathTo(back._reached[0]))
        {
            taken.Add(_via[joint]);
            step[joint] = taken.Count;
        }

        foreach (int joint in _reached.Skip(1).Where(joint => step[joint] == 0))
        {
            step[joint] = step[_links[_via[joint]].Across(joint)];
        }

        (Link? Link, double Time) best = (null, double.PositiveInfinity);
        foreach ((int i, Link link) in _links.Index())
        {
            int near = step[link.From] < step[link.To] ? link.From : link.To;
            double time = _time[near] + _crossing[i] + back._time[link.Across(near)];
            if (step[link.From] != step[link.To] && !taken.Contains(i) && time < best.Time)
            {
                best = (link, time);
            }
        }

        return best;
    }
}
