using System;
using System.Device.Gpio;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;
using Esp32Sleep = nanoFramework.Hardware.Esp32.Sleep;

namespace PipeLeak.Node.Esp32;

/// <summary>The two switched rails, and deep sleep. A brown-out cannot be told from a fresh battery.</summary>
internal sealed class BoardPower : IPower
{
    private readonly GpioPin _analogRail;
    private readonly GpioPin _gpsRail;
    private readonly I2sConverter _converter;
    private readonly SerialGpsPort _gps;

    public BoardPower(GpioController gpio, I2sConverter converter, SerialGpsPort gps, bool hasCrashed)
    {
        _analogRail = gpio.OpenPin(Pins.AnalogPower, PinMode.Output);
        _gpsRail = gpio.OpenPin(Pins.GpsPower, PinMode.Output);
        _converter = converter;
        _gps = gps;
        ResetCause = hasCrashed ? ResetCause.Watchdog : Esp32Sleep.GetWakeupCause() switch
        {
            Esp32Sleep.WakeupCause.Timer => ResetCause.Timer,
            Esp32Sleep.WakeupCause.Ext0 => ResetCause.Switch,
            _ => ResetCause.PowerOn,
        };
    }

    public ResetCause ResetCause { get; }

    public long UptimeMilliseconds => Deadline.Now;

    /// <summary>Does not return. The rails' pull-downs switch them off.</summary>
    public static void SleepDeeply(int seconds)
    {
        Esp32Sleep.EnableWakeupByTimer(TimeSpan.FromSeconds(seconds));
        Esp32Sleep.EnableWakeupByPin((Esp32Sleep.WakeupGpioPin)(1UL << Pins.CrewSwitch), 0);
        Esp32Sleep.StartDeepSleep();
    }

    public void SwitchSensors(bool on)
    {
        if (!on)
        {
            _converter.Stop();
            _gps.Close();
        }

        _analogRail.Write(on ? PinValue.High : PinValue.Low);
        _gpsRail.Write(on ? PinValue.High : PinValue.Low);
        if (on)
        {
            _converter.Start();
            _gps.Open();
        }
    }

    public void Pause(int milliseconds) => Thread.Sleep(milliseconds);

    public void Sleep(int seconds)
    {
        SwitchSensors(false);
        SleepDeeply(seconds);
    }
}
