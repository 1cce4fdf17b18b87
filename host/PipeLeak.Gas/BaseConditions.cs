namespace PipeLeak.Gas;

/// <summary>The state at which a standard cubic metre is measured: 15 °C and one atmosphere (ISO 13443).</summary>
internal static class BaseConditions
{
    public const double Temperature = 288.15; // K
    public const double Pressure = 101_325; // Pa

    /// <summary>The standard cubic metres in one cubic metre of gas in another state (Pa absolute, K).</summary>
    public static double StandardVolume(double pressure, double temperature, double compressibility = 1) =>
        pressure / Pressure * Temperature / temperature / compressibility;
}
