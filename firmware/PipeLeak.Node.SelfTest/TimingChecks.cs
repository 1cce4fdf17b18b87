using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;

namespace PipeLeak.Node.SelfTest;

/// <summary>Which second a pulse is, and where among the frames it lies.</summary>
internal static class TimingChecks
{
    /// <summary>2030-01-01 is 18,258 days after the GPS epoch, and GPS time is 18 s ahead of UTC.</summary>
    private const long NewYear = (18_258L * 86_400) + 18;

    private const int Duration = 3;
    private const double FirstEdge = 3000.3;

    /// <summary>Frames a second from a crystal that is 40 ppm fast.</summary>
    private const double TrueRate = Frames.Rate * (1 + 40e-6);

    public static void Sentences(Report report)
    {
        report.Expect("GPS second at midnight", Last("311229 235958", "311229 235959", "010130 000000"), NewYear);
        report.Expect("dated 1,024 weeks early", Last("170510 235958", "170510 235959", "180510 000000"), NewYear);

        long afterLeap = Last("311229 235958", "311229 235959", "311229 235960", "010130 000000");
        report.Expect("after a leap second", afterLeap, NewYear + 1);
    }

    public static void Pulses(Report report)
    {
        int frameCount = (Duration + 1) * Frames.Rate;
        var frames = new byte[frameCount * Frames.Size];
        for (int second = 0; second <= Duration; second++)
        {
            DrawPulse(frames, EdgeOf(second));
        }

        var train = new PulseTrain();
        train.Read(new PagedFrames(frames), frameCount, Duration);
        Pulse[] pulses = train.Among(0, frameCount, 0, 1);
        report.Expect("pulses found", pulses.Length, Duration + 1);
        foreach (Pulse pulse in pulses)
        {
            double error = (pulse.Position - EdgeOf(pulse.Second)) / TrueRate;
            report.Expect("error of pulse " + pulse.Second + " in microseconds", 1e6 * error, 0, 1);
        }

        Gap[] gaps = train.Timing(TimeFault.None).Gaps;
        report.Expect("frames lost", gaps.Length == 1 ? gaps[0].LostFrames : 0, Frames.PerDmaBlock);
    }

    /// <summary>The GPS second of the last moment, or 0 if the node did not trust it.</summary>
    private static long Last(params string[] moments)
    {
        var gps = new GpsReceiver(new ScriptedReceiver(moments));
        long last = 0;
        for (int wait = 0; wait < moments.Length; wait++)
        {
            long second = gps.WaitForSecond(out bool hasFix);
            last = hasFix ? second : last;
        }

        return last;
    }

    /// <summary>One DMA block is lost before the last pulse.</summary>
    private static double EdgeOf(int second) =>
        FirstEdge + (second * TrueRate) - (second == Duration ? Frames.PerDmaBlock : 0);

    /// <summary>100 ms at half scale, rising as half a cosine over six frames.</summary>
    private static void DrawPulse(byte[] frames, double edge)
    {
        for (int frame = (int)edge - 2; frame < edge + (Frames.Rate / 10); frame++)
        {
            double rise = frame - edge < 3 ? Arithmetic.Sin(Arithmetic.Pi * (frame - edge) / 6) : 1;
            Signals.Put(frames, frame, Signals.PulseChannel, 8192 * (1 + rise));
        }
    }
}
