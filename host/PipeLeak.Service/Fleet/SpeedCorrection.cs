namespace PipeLeak.Service.Fleet;

/// <summary>How a wave speed was measured.</summary>
internal enum SpeedSource
{
    /// <summary>From a survey with an open hydrant.</summary>
    Hydrant,

    /// <summary>From where a leak was found on digging.</summary>
    Dig,

    /// <summary>From the echoes of a pressure wave that a bench fired.</summary>
    Shot,
}

/// <summary>A measurement that replaces a span's wave speeds.</summary>
/// <param name="Factor">The measured speeds over those that the span had until then.</param>
/// <param name="Tolerance">Half the 95% interval of the measured speed, as a fraction of it: 0 to 0.5.</param>
/// <param name="Source">How it was measured.</param>
/// <param name="Reference">The id of the survey, finding or shot that it came from.</param>
internal sealed record SpeedCorrection(double Factor, double Tolerance, SpeedSource Source, string Reference);
