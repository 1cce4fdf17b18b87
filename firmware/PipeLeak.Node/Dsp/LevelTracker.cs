namespace PipeLeak.Node.Dsp;

/// <summary>
/// Follows the energy of runs: slowly while the sound is steady, and at once when a burst starts or ends. Where a pipe
/// is silent the packing's noise is all that the host hears, and it would take a restless step for traffic.
/// </summary>
internal sealed class LevelTracker
{
    /// <summary>7.8 dB: a run this much louder than the level, or two this much softer, start a new one.</summary>
    private const float Jump = 6;

    /// <summary>The measurements over which a level is averaged, and those after which it counts as known.</summary>
    private const int Memory = 24, Enough = 3;

    private int _count;
    private bool _wasSoft;

    public float Level { get; private set; }

    /// <summary>Whether the next run should be measured too.</summary>
    public bool IsUnsure => _count < Enough || _wasSoft;

    public void Clear() => _count = 0;

    public void Add(float energy)
    {
        bool isSoft = Jump * energy < Level;
        bool jumps = energy > Jump * Level || (isSoft && _wasSoft);
        _count = jumps ? 1 : _count < Memory ? _count + 1 : Memory;
        _wasSoft = isSoft && !jumps;
        Level = _count == 1 ? energy : Level + ((energy - Level) / _count);
    }
}
