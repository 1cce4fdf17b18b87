namespace PipeLeak.Simulation.Board;

/// <summary>How one virtual board differs from a perfect one. Times are seconds after its signal's first.</summary>
internal sealed record BoardTraits
{
    public const double CrystalTolerance = 50e-6;

    /// <summary>Seeds the converter's noise and the pulses' jitter.</summary>
    public int Seed { get; init; }

    /// <summary>The share by which the crystal runs fast.</summary>
    public double CrystalError { get; init; }

    /// <summary>From a pulse to the sentence that names it, in seconds.</summary>
    public double SentenceDelay { get; init; } = 0.3;

    public bool HasFix { get; init; } = true;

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
