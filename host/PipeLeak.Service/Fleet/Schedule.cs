using PipeLeak.Pipes;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Fleet;

/// <summary>A span's nightly surveys.</summary>
/// <param name="First">The time of day of the first, in UTC.</param>
/// <param name="Count">Surveys a night: 1 to 12.</param>
/// <param name="Spacing">Seconds from one to the next: 600 or more.</param>
/// <param name="Duration">Of each record: 1 to 45 s.</param>
/// <param name="Band">In Hz. Without one, the nodes choose.</param>
internal sealed record Schedule(
    TimeOnly First, int Count = 3, int Spacing = 1800, int Duration = 30, RecordingBand? Band = null)
{
    /// <exception cref="InputException">A field is out of range.</exception>
    public Schedule Checked()
    {
        Given.Between(Count, 1, NodeSettings.MaxSurveysPerNight, "count");
        Given.Between(Spacing, NodeSettings.LeastSpacing, ushort.MaxValue, "spacing");
        Given.Between(Duration, 1, SurveyCommand.MaxDuration, "duration");
        return (Count - 1) * Spacing <= TimeSpan.SecondsPerDay - NodeSettings.LeastSpacing
            ? this with { First = new TimeOnly(First.Hour, First.Minute, First.Second), Band = Band?.Checked() }
            : throw new InputException($"{Count} surveys {Spacing} s apart do not fit in a day.");
    }

    /// <summary>The first survey that starts at or after a GPS second.</summary>
    public SurveyCommand NextFrom(long second) => ToSettings().NextSurvey(second)!;

    /// <summary>Settings that hold this schedule and nothing else.</summary>
    public NodeSettings ToSettings() => new()
    {
        SurveysPerNight = Count,
        FirstSurvey = (int)First.Add(TimeSpan.FromSeconds(GpsTime.LeapSeconds)).ToTimeSpan().TotalSeconds,
        SurveySpacing = Spacing,
        Duration = Duration,
        Band = RecordingBand.OrWide(Band),
    };
}

/// <summary>The half-power edges of what a node keeps, in Hz: from 10 to 4,800.</summary>
internal sealed record RecordingBand(int Low, int High)
{
    /// <exception cref="InputException">An edge is out of range.</exception>
    public RecordingBand Checked()
    {
        Given.Between(Low, Band.Lowest, Band.Highest - 1, "band.low");
        Given.Between(High, Low + 1, Band.Highest, "band.high");
        return this;
    }

    public static Band OrWide(RecordingBand? band) => band is null ? Band.Wide : new Band(band.Low, band.High);
}
