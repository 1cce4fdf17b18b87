using PipeLeak.Pipes;

namespace PipeLeak.Gas.Transient;

/// <summary>A law for Darcy's friction factor.</summary>
public sealed class GasFriction
{
    private const double LeastTurbulent = 2000, TwoOverLn10 = 0.8685889638065036;

    private readonly Law _law;
    private readonly double _value;

    private GasFriction(Law law, double value) => (_law, _value) = (law, value);

    private enum Law
    {
        Fixed,
        Polyflo,
        Colebrook,
    }

    internal double Roughness => _law == Law.Colebrook ? _value : 0;

    /// <summary>One Darcy factor, above 0 and at most 1, at every flow.</summary>
    public static GasFriction Fixed(double darcy) => darcy is > 0 and <= 1
        ? new(Law.Fixed, darcy)
        : throw new InputException($"A friction factor must be above 0 and at most 1, not {darcy}.");

    /// <summary>Polyflo, for 0.75 to 7 bar gauge, with an efficiency above 0 and at most 1.5.</summary>
    public static GasFriction Polyflo(double efficiency = 1) => efficiency is > 0 and <= 1.5
        ? new(Law.Polyflo, efficiency)
        : throw new InputException($"Polyflo's efficiency must be above 0 and at most 1.5, not {efficiency}.");

    /// <summary>Colebrook and White, with the wall's roughness in metres.</summary>
    public static GasFriction Colebrook(double roughness) => roughness >= 0
        ? new(Law.Colebrook, roughness)
        : throw new InputException($"A roughness must be zero or more, not {roughness}.");

    /// <summary>f·Re, which stays finite at rest, and the power of the flow with which the loss grows.</summary>
    /// <param name="reynolds">Zero or more.</param>
    /// <param name="diameter">In metres.</param>
    /// <param name="root">Colebrook's 1/√f. Each call refines it once, so it converges along with the flow.</param>
    internal (double Drag, double Power) At(double reynolds, double diameter, ref double root)
    {
        if (_law == Law.Fixed)
        {
            return (_value * reynolds, 2);
        }

        double turbulent = Math.Max(reynolds, LeastTurbulent), power;
        if (_law == Law.Polyflo)
        {
            // Cho's equation 10 gives Fanning's factor, a quarter of Darcy's.
            root = 5.338 / 2 * Math.Pow(turbulent, 0.076) * _value;
            power = 2 - 2 * 0.076;
        }
        else
        {
            double viscous = 2.51 / turbulent, sum = _value / (3.7 * diameter) + viscous * root;
            double share = sum / (sum + TwoOverLn10 * viscous);
            root -= (root + TwoOverLn10 * Math.Log(sum)) * share;
            power = 2 * share;
        }

        // The larger of the laminar and the turbulent loss is continuous, and rises with the flow.
        double drag = reynolds / (root * root);
        return drag < 64 ? (64, 1) : (drag, reynolds < LeastTurbulent ? 2 : power);
    }
}
