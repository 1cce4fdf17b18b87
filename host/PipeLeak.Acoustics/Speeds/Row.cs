using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Speeds;

/// <summary>A sound as one pair of a row's sensors heard it.</summary>
internal sealed record Reading(int First, int Second, Sound Sound);

/// <summary>Sensors along a main. Gap g lies between sensors g and g + 1.</summary>
internal sealed record Row(PipeSpan Main, IReadOnlyList<double> Positions, double ClockTolerance)
{
    public SpeedRange Range { get; } = new(Main);

    public int Gaps => Positions.Count - 1;

    public double GapLength(int gap) => Positions[gap + 1] - Positions[gap];

    public int GapAt(double position) => Math.Clamp(Positions.Count(sensor => sensor <= position) - 1, 0, Gaps - 1);

    /// <summary>The pipe between two sensors.</summary>
    public PipeSpan Between(int first, int second, double factor)
    {
        List<Section> parts = [];
        double start = 0;
        foreach (Section section in Main.Sections)
        {
            double length = Math.Min(start + section.Length, Positions[second]) - Math.Max(start, Positions[first]);
            if (length > 0)
            {
                parts.Add(section with { Length = length });
            }

            start += section.Length;
        }

        return new PipeSpan(parts).WithSpeedsScaled(factor, 0);
    }

    /// <summary>
    /// A pair's delay for a source in a gap. It runs on smoothly past the gap's ends, for the fit's sake.
    /// </summary>
    public double Delay(PipeSpan pipe, int gap, double position, Reading pair)
    {
        double within = Math.Clamp(position, 0, pipe.Length);
        double beyond = (position - within) / pipe.Sections[position < 0 ? 0 : ^1].Speed;
        (double toA, double toB) = pipe.TravelTimes(within);
        return Arrival(pair.First) - Arrival(pair.Second);

        double Arrival(int sensor) => sensor <= gap
            ? toA + beyond - pipe.TravelTimes(Positions[sensor]).ToA
            : toB - beyond - pipe.TravelTimes(Positions[sensor]).ToB;
    }
}
