namespace PipeLeak.Hardware.Tests;

/// <summary>A day with one survey, from the figures in hardware/power.csv. Currents are mA from the cell.</summary>
internal sealed record PowerBudget(IReadOnlyDictionary<string, double> Figures)
{
    private const double Day = 86_400, Hour = 3600, DaysInYear = 365.25;

    public static PowerBudget Expected { get; } = FromColumn(2);

    public static PowerBudget Pessimistic { get; } = FromColumn(3);

    /// <summary>A firmware that leaves the analog rail off while it waits for GPS.</summary>
    public bool AnalogOnlyToRecord { get; init; }

    /// <summary>In mAh a day.</summary>
    public double DailyCharge => Phases().Sum(phase => phase.Charge);

    public double Years => 1000 * this["Capacity"] * this["Usable"] / (DailyCharge * DaysInYear);

    /// <summary>Awake with the GPS and the sensors on, and the radio off.</summary>
    public double Listening => Digital(this["ProcessorIdle"] + this["Gps"]) + AnalogRail;

    /// <summary>Listening, and connected to the broker.</summary>
    public double CrewMode => Listening + Digital(this["RadioAssociated"]);

    private double AnalogRail =>
        Digital(this["ConverterLogic"]) + FromCell(this["Analog"] + this["Transducer"], 5.4, this["Efficiency"]);

    private double Asleep => 1e-3 * (this["Quiescent"]
        + FromCell(this["ProcessorAsleep"] + this["GpsBackup"] + this["Feedback"], 3.3, this["SleepEfficiency"]));

    public double this[string name] => Figures[name];

    public PowerBudget With(string name, double value) =>
        this with { Figures = Figures.ToDictionary(pair => pair.Key, pair => pair.Key == name ? value : pair.Value) };

    public Phase[] Phases()
    {
        double talking = this["Connect"] + this["PartnerWait"] + (this["Upload"] / this["Throughput"])
            + this["ConfirmWait"];
        Phase[] survey =
        [
            new("Record", this["Record"] + this["Overrun"], Listening),
            new("Compute", (this["Instructions"] + this["OtherInstructions"]) * this["InstructionTime"],
                Digital(this["ProcessorBusy"] + this["RadioAssociated"])),
            new("Connect, exchange probes and upload", talking, Digital(this["ProcessorIdle"] + this["RadioActive"])),
        ];
        double rest = Day - survey.Sum(phase => phase.Seconds), waiting = SecondsWaiting(rest);
        return
        [
            new("Boot, get a fix and wait for the start", waiting, Listening - (AnalogOnlyToRecord ? AnalogRail : 0)),
            .. survey,
            new("Sleep", rest - waiting, Asleep),
            new("Self-discharge", Day, 1000 * this["Capacity"] * this["SelfDischarge"] / (24 * DaysInYear)),
        ];
    }

    private static PowerBudget FromColumn(int column) =>
        new(Design.Csv("power.csv").ToDictionary(row => row[0], row => Design.Number(row[column])));

    /// <summary>The firmware cuts each sleep short by a margin, reads GPS, and sleeps what is left.</summary>
    private double SecondsWaiting(double untilSurvey)
    {
        double awake = 0;
        for (string fix = "FirstFix"; ; fix = "LaterFix")
        {
            double sleep = (untilSurvey - this["Lead"]) * (1 - this["SleepMargin"]);
            if (sleep < this["ShortestSleep"])
            {
                return awake + untilSurvey;
            }

            awake += this["Boot"] + this[fix];
            untilSurvey -= (sleep * (1 - this["SleepClockError"])) + this["Boot"] + this[fix];
        }
    }

    private double Digital(double milliamps) => FromCell(milliamps, 3.3, this["Efficiency"]);

    private double FromCell(double current, double volts, double efficiency) =>
        current * volts / (this["CellVoltage"] * efficiency);

    internal sealed record Phase(string Name, double Seconds, double Milliamps)
    {
        /// <summary>In mAh.</summary>
        public double Charge => Seconds * Milliamps / Hour;
    }
}
