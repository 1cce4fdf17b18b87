using System;

namespace PipeLeak.Node.SelfTest;

/// <summary>Runs the node's timing, DSP and packing on generated input whose answers theory gives.</summary>
internal static class Suite
{
    private delegate void Check(Report report);

    public static void Run(LineWriter write)
    {
        var report = new Report(write);
        Time("sentences", TimingChecks.Sentences, report);
        Time("pulses", TimingChecks.Pulses, report);
        Time("spectrum", SignalChecks.Spectrum, report);
        Time("filter", SignalChecks.Filter, report);
        Time("probe", SignalChecks.Probes, report);
        Time("packing", PackingChecks.Runs, report);
        Time("messages", PackingChecks.Messages, report);
        report.Conclude();
    }

    private static void Time(string name, Check check, Report report)
    {
        long start = DateTime.UtcNow.Ticks;
        check(report);
        report.Took(name, (DateTime.UtcNow.Ticks - start) / TimeSpan.TicksPerMillisecond);
    }
}
