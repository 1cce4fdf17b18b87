using System;
using System.Device.Gpio;
using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Node.Timing;

namespace PipeLeak.Node.Esp32;

internal static class Program
{
    /// <summary>Long enough that a fault at every boot does not empty the battery within days.</summary>
    private const int RestSeconds = 600;

    public static void Main()
    {
        try
        {
            LeakNode.Run(OpenBoard());
        }
        catch (Exception error)
        {
            // Left unhandled, it would end the interpreter without a word, and the board would stay awake.
            Console.WriteLine(error.ToString());
            CrashNote.Leave(error.ToString());
        }
        finally
        {
            BoardPower.SleepDeeply(RestSeconds);
        }
    }

    private static NodeBoard OpenBoard()
    {
        var watchdog = new ThreadWatchdog();
        var console = new SerialConsole();
        string? crash = CrashNote.Take();
        if (crash != null)
        {
            console.WriteLine("The last run ended badly: " + crash);
        }

        var gpio = new GpioController();
        var converter = new I2sConverter(gpio);
        var gps = new SerialGpsPort();
        var power = new BoardPower(gpio, converter, gps, hasCrashed: crash != null);
        return new NodeBoard(
            converter,
            new GpsReceiver(gps),
            new I2cChip(Ads1115.Address),
            new WifiLink(),
            new FlashFolder("node"),
            power,
            watchdog,
            console);
    }
}
