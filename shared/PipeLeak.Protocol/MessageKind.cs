namespace PipeLeak.Protocol;

internal enum MessageKind
{
    Survey = 1,
    Block = 2,
    Stored = 3,
    Probe = 4,
    Spectra = 5,
    Capture = 6,
    Pressure = 7,

    Settings = 16,
    Crew = 17,
    Health = 18,
}
