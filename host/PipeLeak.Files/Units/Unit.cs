namespace PipeLeak.Files.Units;

/// <summary>A suffix and its meaning: SI = value × <paramref name="Scale"/> + <paramref name="Offset"/>.</summary>
internal sealed record Unit(string Symbol, double Scale, double Offset = 0)
{
    public double ToSi(double value) => value * Scale + Offset;
}
