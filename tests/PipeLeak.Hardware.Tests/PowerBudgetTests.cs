using System.Globalization;
using System.Reflection;

namespace PipeLeak.Hardware.Tests;

/// <summary>A failure prints the rows that hardware/power.md should hold.</summary>
public class PowerBudgetTests
{
    private static readonly PowerBudget Expected = PowerBudget.Expected, Pessimistic = PowerBudget.Pessimistic;

    [Fact]
    public void Page_GivesTheDaysCharge()
    {
        static string Cells(PowerBudget.Phase phase) =>
            $"{phase.Seconds:N0} | {phase.Milliamps:G3} | {phase.Charge:F2}";

        AssertTable("Phase",
        [
            .. Expected.Phases().Zip(Pessimistic.Phases(), (a, b) => $"{a.Name} | {Cells(a)} | {Cells(b)}"),
            $"A day |  |  | {Expected.DailyCharge:F2} |  |  | {Pessimistic.DailyCharge:F2}",
        ]);
    }

    [Fact]
    public void Page_GivesTheLifeOfEachCase()
    {
        static string Row(string name, Func<PowerBudget, PowerBudget> change) =>
            $"{name} | {change(Expected).Years:F1} | {change(Pessimistic).Years:F1}";
        static PowerBudget Thrifty(PowerBudget budget) => budget.With("Lead", 15) with { AnalogOnlyToRecord = true };

        AssertTable("Years",
        [
            Row("**As designed, on one D cell**", budget => budget),
            Row("Without a pressure transducer", budget => budget.With("Transducer", 0)),
            Row("On two D cells", budget => budget.With("Capacity", 2 * budget["Capacity"])),
            Row("If an instruction takes 0.4 µs", budget => budget.With("InstructionTime", 0.4)),
            Row("If an instruction takes 3 µs", budget => budget.With("InstructionTime", 3)),
            Row("If the first fix takes 120 s", budget => budget.With("FirstFix", 120)),
            Row("Not implemented: a lead of 15 s, and the analog rail on only to record", Thrifty),
        ]);
    }

    [Fact]
    public void Page_GivesTheCostOfCrewMode() => AssertTable("Crew mode",
    [
        $"Current, mA | {Expected.CrewMode:F0} | {Pessimistic.CrewMode:F0}",
        $"Days of life for each hour | {Expected.CrewMode / Expected.DailyCharge:F0} | "
            + $"{Pessimistic.CrewMode / Pessimistic.DailyCharge:F0}",
    ]);

    [Theory]
    [InlineData("Lead", "Duty.SleepPlan", "Lead", 1)]
    [InlineData("ShortestSleep", "Duty.SleepPlan", "Shortest", 1)]
    [InlineData("SleepMargin", "Duty.NodeClock", "MeasuredMargin", 1)]
    [InlineData("FirstFix", "Duty.Wake", "FixPatience", 1)]
    [InlineData("ConfirmWait", "Duty.Wake", "ConfirmMilliseconds", 1000)]
    [InlineData("Connect", "Uplink.Connection", "ConnectMilliseconds", 1000)]
    [InlineData("PartnerWait", "BandAgreement", "PatienceMilliseconds", 1000)]
    public void Pessimistic_HasTheFirmwaresTimes(string figure, string type, string constant, int scale)
    {
        FieldInfo? field = Type.GetType($"PipeLeak.Node.{type}, PipeLeak.Node")
            ?.GetField(constant, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic);

        Assert.NotNull(field);
        Assert.Equal(Convert.ToDouble(field.GetValue(null), CultureInfo.InvariantCulture), scale * Pessimistic[figure]);
    }

    [Fact]
    public void Years_Expected_AreAtLeastFive() => Assert.InRange(Expected.Years, 5, double.MaxValue);

    [Fact]
    public void Phases_WithAnExactClock_WaitForTwoWakes()
    {
        // The first wake is 2% of the day early, and takes its boot and fix. The second is 2% of what remains early.
        PowerBudget budget = Expected.With("Lead", 100).With("Boot", 5).With("FirstFix", 45).With("SleepMargin", 0.02);
        double day = 86_400 - budget.Phases()[1..4].Sum(phase => phase.Seconds) - 100;

        Assert.Equal(50 + 100 + (0.02 * ((0.02 * day) - 50)), budget.Phases()[0].Seconds, 1e-6);
    }

    private static void AssertTable(string heading, string[] rows) => Assert.True(
        rows.SequenceEqual(Design.Table("power.md", heading).Select(cells => string.Join(" | ", cells))),
        string.Concat(rows.Select(row => $"\n| {row} |")));
}
