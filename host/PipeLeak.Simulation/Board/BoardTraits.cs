namespace PipeLeak.Simulation.Board;

/// <summary>How one virtual board differs from a perfect one. Times are seconds after its signal's first.</summary>
internal sealed record BoardTraits
{
    public const double CrystalTolerance = 50e-6;

    /// <summary>Seeds the converter's noise and the pulses' jitter.</summary>
    public int Seed { get; init; }

    /// <summary>The share by which the crystal runs fast.</summary>
    public double CrystalError { get; init; }

    /// <summary>What that share gains as the board warms, from time 0 on and with a time constant of 20 s.</summary>
    public double CrystalDrift { get; init; }

    /// <summary>From a pulse to the sentence that names it, in seconds.</summary>
    public double SentenceDelay { get; init; } = 0.3;

    public bool HasFix { get; init; } = true;

    /// <summary>Until then the receiver's count of leap seconds is three short, as after a cold start.</summary>
    public int? LeapCountLearntAt { get; init; }

    /// <summary>The second that UTC calls 23:59:60.</summary>
    public int? LeapSecondAt { get; init; }

    /// <summary>Whether the receiver's dates are 1,024 weeks early.</summary>
    public bool LosesAnEra { get; init; }

    /// <summary>Whether I2S delivers nothing but zeros.</summary>
    public bool RecordsZeros { get; init; }

    /// <summary>The gauge pressure at the transducer in Pa, against time.</summary>
    public Func<double, double> Pressure { get; init; } = _ => 400e3;

    /// <summary>In V.</summary>
    public double Battery { get; init; } = 3.6;

    /// <summary>Of the sensors, in V.</summary>
    public double Supply { get; init; } = 5;

    /// <summary>The accelerometer's output at rest, as a share of its supply.</summary>
    public double Bias { get; init; } = 0.5;

    public bool HasVoltmeter { get; init; } = true;

    public IReadOnlyCollection<int> MissedPulses { get; init; } = [];

    /// <summary>When DMA loses one block.</summary>
    public double? BlockLostAt { get; init; }

    /// <summary>A sound board, with its crystal and its receiver's delay anywhere in their usual ranges.</summary>
    public static BoardTraits Draw(int seed)
    {
        var random = new Random(seed);
        return new BoardTraits
        {
            Seed = random.Next(),
            CrystalError = CrystalTolerance * ((2 * random.NextDouble()) - 1),
            SentenceDelay = 0.05 + (0.6 * random.NextDouble()),
        };
    }
}
