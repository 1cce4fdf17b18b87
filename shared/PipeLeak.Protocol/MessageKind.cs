namespace PipeLeak.Protocol;

/// <summary>The kind in a message's envelope. Kinds from 128 are for a node's own files.</summary>
public enum MessageKind
{
    /// <summary>A <see cref="SurveyCommand"/>.</summary>
    Survey = 1,

    /// <summary>A <see cref="RecordBlock"/>.</summary>
    Block = 2,

    /// <summary>A <see cref="RecordStored"/>.</summary>
    Stored = 3,

    /// <summary>A node's probe for its partners.</summary>
    Probe = 4,

    /// <summary>A <see cref="SurveySpectra"/>.</summary>
    Spectra = 5,

    /// <summary>A <see cref="PressureCommand"/>.</summary>
    Capture = 6,

    /// <summary>A <see cref="PressureBlock"/>.</summary>
    Pressure = 7,

    /// <summary>A <see cref="NodeSettings"/>.</summary>
    Settings = 16,

    /// <summary>A <see cref="CrewCommand"/>.</summary>
    Crew = 17,

    /// <summary>A <see cref="NodeHealth"/>.</summary>
    Health = 18,
}
