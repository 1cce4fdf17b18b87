using System;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Timing;

/// <summary>
/// Ties the edges of a capture to GPS seconds. The capture began less than a second before second 0, so the first
/// pulse is named by its position and the others by their spacing. Edges that fit no second are left out.
/// </summary>
internal sealed class PulseTrain
{
    private const int MaxPulses = SurveyCommand.MaxDuration + 1;

    /// <summary>200 ppm, in frames a second: four times what the crystal is specified to.</summary>
    private const double Tolerance = 200e-6 * Frames.Rate;

    /// <summary>20 ms: a pulse this close to a whole second into the capture could be either of two seconds.</summary>
    private const int AmbiguousFrames = Frames.Rate / 50;
    private const int MaxLostBlocks = 16;
    private const int NoFit = -1;

    /// <summary>
    /// In seconds: what all pulses may share, and so no spacing shows (receiver, cable, AC coupling).
    /// </summary>
    private const double CommonError = 1e-6;

    private readonly double[] _edges = new double[4 * MaxPulses];
    private readonly Pulse[] _pulses = new Pulse[MaxPulses];
    private readonly int[] _lostBefore = new int[MaxPulses];
    private int _count;
    private TimeFault _whyNone;

    /// <summary>The frame at which second 0 began, or a guess if there are no pulses.</summary>
    public int StartFrame =>
        _count == 0 ? Frames.Rate / 2 : (int)_pulses[0].Position - (_pulses[0].Second * Frames.Rate);

    /// <summary>
    /// Reads the pulses of seconds 0 to <paramref name="duration"/>. It keeps none if most are missing.
    /// </summary>
    public void Read(PagedFrames frames, int frameCount, int duration)
    {
        int edgeCount = EdgeFinder.Find(frames, frameCount, _edges);
        _whyNone = edgeCount > 0 && IsAmbiguous(_edges[0]) ? TimeFault.SentenceNearPulse : TimeFault.TooFewPulses;
        for (int first = 0; first < edgeCount; first++)
        {
            Follow(first, edgeCount, duration);
            if (_count >= 2 && 2 * _count > duration)
            {
                return;
            }
        }

        _count = 0;
    }

    public RecordTiming Timing(TimeFault fault)
    {
        LockStates state = (fault == TimeFault.None ? LockStates.Fix : LockStates.None)
            | (_count > 0 ? LockStates.Pulses : LockStates.None);
        double error = state == LockStates.Locked ? CommonError + LargestDeviation() : RecordTiming.UnknownError;
        return new RecordTiming(state, error, Gaps(), state == LockStates.Fix ? _whyNone : fault);
    }

    /// <summary>The pulses among samples [from, to) of a record with the given origin and spacing in frames.</summary>
    public Pulse[] Among(int from, int to, int origin, double spacing)
    {
        var found = new Pulse[_count];
        int count = 0;
        for (int i = 0; i < _count; i++)
        {
            double position = (_pulses[i].Position - origin) / spacing;
            if (position >= from && position < to)
            {
                found[count++] = new Pulse(_pulses[i].Second, position);
            }
        }

        var pulses = new Pulse[count];
        Array.Copy(found, pulses, count);
        return pulses;
    }

    /// <summary>The frames that must have been lost for so many seconds to take so many frames.</summary>
    private static int LostFrames(double elapsed, int seconds)
    {
        double shortfall = (seconds * Frames.Rate) - elapsed;
        int blocks = (int)((shortfall / Frames.PerDmaBlock) + 0.5);
        double misfit = Arithmetic.Abs(shortfall - (blocks * Frames.PerDmaBlock));
        bool fits = seconds > 0 && blocks >= 0 && blocks <= MaxLostBlocks && misfit <= seconds * Tolerance;
        return fits ? blocks * Frames.PerDmaBlock : NoFit;
    }

    private static bool IsAmbiguous(double edge) =>
        (int)edge % Frames.Rate is < AmbiguousFrames or > Frames.Rate - AmbiguousFrames;

    private void Follow(int first, int edgeCount, int duration)
    {
        _count = 0;
        if (IsAmbiguous(_edges[first]))
        {
            return;
        }

        _pulses[_count++] = new Pulse((int)_edges[first] / Frames.Rate, _edges[first]);
        for (int edge = first + 1; edge < edgeCount; edge++)
        {
            Pulse last = _pulses[_count - 1];
            double elapsed = _edges[edge] - last.Position;
            int seconds = (int)((elapsed / Frames.Rate) + 0.5);
            int lost = LostFrames(elapsed, seconds);
            if (lost != NoFit && last.Second + seconds <= duration)
            {
                _lostBefore[_count] = lost;
                _pulses[_count++] = new Pulse(last.Second + seconds, _edges[edge]);
            }
        }
    }

    /// <summary>How far, in seconds, the worst pulse lies from the line through its two neighbours.</summary>
    private double LargestDeviation()
    {
        double largest = 0;
        for (int i = 1; i < _count - 1; i++)
        {
            double before = _pulses[i].Position - _pulses[i - 1].Position + _lostBefore[i];
            double after = _pulses[i + 1].Position - _pulses[i].Position + _lostBefore[i + 1];
            double share = (double)(_pulses[i].Second - _pulses[i - 1].Second)
                / (_pulses[i + 1].Second - _pulses[i - 1].Second);
            double deviation = Arithmetic.Abs(before - (share * (before + after)));
            largest = deviation > largest ? deviation : largest;
        }

        return largest / Frames.Rate;
    }

    private Gap[] Gaps()
    {
        var found = new Gap[_count];
        int count = 0;
        for (int i = 1; i < _count; i++)
        {
            if (_lostBefore[i] > 0)
            {
                found[count++] = new Gap(_pulses[i - 1].Second, _lostBefore[i]);
            }
        }

        var gaps = new Gap[count];
        Array.Copy(found, gaps, count);
        return gaps;
    }
}
