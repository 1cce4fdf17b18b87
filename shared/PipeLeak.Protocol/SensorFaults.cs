using System;

namespace PipeLeak.Protocol;

/// <summary>What a node found wrong with its sensors. Bits without a name are reserved.</summary>
[Flags]
public enum SensorFaults
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>The converter delivered only zeros, on both channels.</summary>
    OnlyZeros = 1,

    /// <summary>The record lacks even the accelerometer's own noise.</summary>
    Dead = 2,

    /// <summary>Sharp knocks run all through the record, as when a sensor rattles on its mount.</summary>
    Loose = 4,

    /// <summary>At least one sample in a thousand is at the converter's limit.</summary>
    Clipped = 8,

    /// <summary>The accelerometer's bias is far from half its supply: a broken or shorted cable.</summary>
    BadBias = 16,

    /// <summary>The transducer's output is outside its working range.</summary>
    BadPressure = 32,

    /// <summary>The sensors' supply is over 10% from 5 V.</summary>
    BadSupply = 64,

    /// <summary>The ADS1115 did not answer, so battery, static pressure and bias are unknown.</summary>
    NoVoltmeter = 128,
}
