namespace PipeLeak.Node.Board;

/// <summary>What the switch puts on the converter's left input.</summary>
internal enum ConverterInput
{
    Vibration,
    Pressure,
}
