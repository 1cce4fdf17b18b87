namespace PipeLeak.Node.Board;

/// <summary>Everything that the firmware needs of a board.</summary>
internal sealed class NodeBoard(
    IConverter converter,
    IGpsReceiver gps,
    II2cDevice voltmeter,
    ILink link,
    IFlash flash,
    IPower power,
    IWatchdog watchdog,
    IConsole console)
{
    public IConverter Converter => converter;

    public IGpsReceiver Gps => gps;

    public II2cDevice Voltmeter => voltmeter;

    public ILink Link => link;

    public IFlash Flash => flash;

    public IPower Power => power;

    public IWatchdog Watchdog => watchdog;

    public IConsole Console => console;
}
