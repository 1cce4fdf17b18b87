using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Simulation;

/// <summary>What the transducer on a rig feels when its generator fires.</summary>
internal static class VirtualShot
{
    /// <summary>In s: beyond the end of a capture of the usual length.</summary>
    private const double Duration = 5;
    private const double Rate = 8000;

    /// <summary>Gauge pressure in Pa against time in s.</summary>
    /// <param name="rig">With its leaks and its true wave speed.</param>
    /// <param name="firedAt">In s. Until then the pressure is steady.</param>
    public static Func<double, double> Fire(Rig rig, double firedAt)
    {
        var trace = new ShotTrace(WaterHammer.Simulate(rig.ToNetwork(), Duration, Rate).Traces[0].Heads, Rate, firedAt);
        return time => Water.PascalsPerMetre * trace.At(time);
    }
}
