using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A converter, a voltmeter and a GPS receiver on one virtual clock, which starts a few seconds before the signal.
/// Its seconds come through the node's own NMEA parser.
/// </summary>
internal sealed class VirtualBoard : IConverter, IGpsReceiver
{
    private readonly VirtualConverter _converter;
    private readonly GpsReceiver _gps;

    public VirtualBoard(SensorSignal signal, BoardTraits traits)
    {
        Clock = new VirtualClock(traits);
        _converter = new VirtualConverter(Clock, signal, traits);
        Voltmeter = new VirtualVoltmeter(Clock, traits);
        _gps = new GpsReceiver(new VirtualGps(Clock, signal.FirstSecond, traits));
    }

    public VirtualClock Clock { get; }

    public II2cDevice Voltmeter { get; }

    public TimeFault Fault => _gps.Fault;

    public long WaitForSecond(out bool hasFix) => _gps.WaitForSecond(out hasFix);

    public void Select(ConverterInput input) => _converter.Select(input);

    public void Record(byte[] frames, int count) => _converter.Record(frames, count);

    public void Continue(byte[] frames, int first, int count) => _converter.Continue(frames, first, count);
}
