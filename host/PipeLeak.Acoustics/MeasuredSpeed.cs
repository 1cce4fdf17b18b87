using PipeLeak.Pipes;

namespace PipeLeak.Acoustics;

/// <summary>A measured wave speed. Over mixed sections it is the length over the crossing time.</summary>
public sealed record MeasuredSpeed
{
    /// <summary>In m/s, for long waves in still fluid.</summary>
    public required double Value { get; init; }

    /// <summary>The measured speed over the assumed one, for <see cref="PipeSpan.WithSpeedsScaled"/>.</summary>
    public required double Factor { get; init; }

    /// <summary>Half the 95% interval, as a fraction of the speed.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The lower end of the 95% interval, in m/s.</summary>
    public double Low => Value * (1 - Tolerance);

    /// <summary>The upper end of the 95% interval, in m/s.</summary>
    public double High => Value * (1 + Tolerance);
}

/// <summary>What a recording of a known source says of the wave speed.</summary>
public sealed record SpeedResult
{
    /// <summary>Null when the recording cannot tell.</summary>
    public MeasuredSpeed? WaveSpeed { get; init; }

    /// <summary>What was heard, in a sentence for the crew.</summary>
    public required string Reason { get; init; }

    /// <summary>What the crew should do next.</summary>
    public required string NextStep { get; init; }

    /// <summary>Faults of the recording, and what was taken on trust.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The answer from three or more sensors on one main.</summary>
/// <param name="Survey">Sensor A is the first of them, and sensor B the last.</param>
/// <param name="WaveSpeed">Null when no source was heard consistently.</param>
public sealed record RowResult(SurveyResult Survey, MeasuredSpeed? WaveSpeed);
