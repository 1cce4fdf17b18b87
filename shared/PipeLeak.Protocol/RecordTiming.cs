namespace PipeLeak.Protocol;

/// <summary>How far a record's time can be trusted.</summary>
public sealed class RecordTiming
{
    /// <summary>The <see cref="LargestError"/> of a record without a lock: the most that the field holds.</summary>
    public const double UnknownError = uint.MaxValue / Nanoseconds;

    private const double Nanoseconds = 1e9;

    internal RecordTiming(LockStates lockState, double largestError, Gap[] gaps, TimeFault fault = TimeFault.None)
    {
        Lock = lockState;
        Fault = fault;
        LargestError = largestError;
        Gaps = gaps;
    }

    /// <summary>The state of the GPS lock. Bits without a name are reserved, so test with a mask.</summary>
    public LockStates Lock { get; }

    /// <summary>Why there is no lock.</summary>
    public TimeFault Fault { get; }

    /// <summary>The node's estimate of the largest error of any of its pulses, in seconds.</summary>
    public double LargestError { get; }

    /// <summary>Where samples were lost, in order of time.</summary>
    public Gap[] Gaps { get; }

    internal static RecordTiming Read(MessageReader reader)
    {
        var lockState = (LockStates)reader.UInt8();
        var fault = (TimeFault)reader.UInt8();
        double largestError = reader.UInt32() / Nanoseconds;
        var gaps = new Gap[reader.UInt8()];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = new Gap(reader.UInt16(), reader.UInt16());
        }

        return new RecordTiming(lockState, largestError, gaps, fault);
    }

    internal void Write(MessageWriter writer)
    {
        writer.UInt8((int)Lock);
        writer.UInt8((int)Fault);
        writer.UInt32(LargestError < UnknownError ? (long)((LargestError * Nanoseconds) + 0.5) : uint.MaxValue);
        writer.UInt8(Gaps.Length);
        foreach (Gap gap in Gaps)
        {
            writer.UInt16(gap.AfterSecond);
            writer.UInt16(gap.LostFrames);
        }
    }

    internal bool FitsIn(int duration)
    {
        int previous = -1;
        foreach (Gap gap in Gaps)
        {
            if (gap.AfterSecond <= previous || gap.AfterSecond >= duration || gap.LostFrames is < 1 or > 0xFFFF)
            {
                return false;
            }

            previous = gap.AfterSecond;
        }

        return true;
    }
}
