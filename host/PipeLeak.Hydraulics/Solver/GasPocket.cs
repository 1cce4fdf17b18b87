namespace PipeLeak.Hydraulics.Solver;

/// <summary>
/// The free gas lumped at one point, as in Wylie's discrete gas cavity model. It is isothermal, and its partial
/// pressure is what exceeds the vapour's, so a trace of it also stands for a vapour cavity.
/// Volumes are divided by the step, which makes them flows.
/// </summary>
internal sealed class GasPocket
{
    // Little enough to leave the wave speed alone.
    private const double Trace = 1e-7;

    private readonly double _boilingHead, _content;
    private double _volume;

    public GasPocket(double atmosphericVolume, double elevation, double head)
    {
        _boilingHead = elevation + Water.VapourHead;
        _content = atmosphericVolume * -Water.VapourHead;
        _volume = _content / (head - _boilingHead);
    }

    public static double Fraction(Physics physics) =>
        physics.Cavitation || physics.AirFraction > 0 ? Math.Max(Trace, physics.AirFraction) : 0;

    /// <summary>The head at which the gas fills what the inflow, supply − admittance × head, leaves free.</summary>
    public double HeadAt(double supply, double admittance)
    {
        // The positive root of admittance p² + room p = content, in the form that does not cancel.
        double room = _volume + admittance * _boilingHead - supply;
        double root = Math.Sqrt(room * room + 4 * admittance * _content);
        return _boilingHead + (room > 0 ? 2 * _content / (room + root) : (root - room) / (2 * admittance));
    }

    public void Settle(double supply, double admittance, double head) => _volume += admittance * head - supply;
}
