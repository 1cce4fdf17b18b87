using PipeLeak.Protocol;

namespace PipeLeak.Node.Board;

/// <summary>The processor's clocks and sleep, and the switch that feeds the rest of the board.</summary>
internal interface IPower
{
    ResetCause ResetCause { get; }

    /// <summary>Since this boot, by the crystal.</summary>
    long UptimeMilliseconds { get; }

    /// <summary>Switches the GPS receiver, the converter and the sensors. They are off at boot.</summary>
    void SwitchSensors(bool on);

    /// <summary>Waits, awake.</summary>
    void Pause(int milliseconds);

    /// <summary>
    /// Sleeps deeply, by a clock that may be several percent off, or until the crew's switch is closed. Waking is a
    /// reboot, so on a board this does not return.
    /// </summary>
    void Sleep(int seconds);
}
