using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Pressure;

/// <summary>How far a watch has come.</summary>
internal enum WatchState
{
    /// <summary>Ordered or under way, and its captures are not yet here.</summary>
    Armed,

    /// <summary>Its captures are here.</summary>
    Analysing,

    /// <summary>There is a result.</summary>
    Done,

    /// <summary>A node refused it, or a capture is overdue. A late one still completes it.</summary>
    Missed,
}

/// <summary>A wait for one jump in pressure: a bench's shot, or a burst on a span.</summary>
/// <param name="StartSecond">On the GPS scale. With its bench or span, it names the watch.</param>
/// <param name="ArmedAt">From when a jump is caught.</param>
/// <param name="State">How far it has come.</param>
/// <param name="Problem">Why it was missed.</param>
/// <param name="Result">Null until it is done.</param>
internal sealed record Watch<TResult>(
    long StartSecond, DateTimeOffset ArmedAt, WatchState State, string? Problem, TResult? Result)
    where TResult : class;

/// <summary>A watch to order. It is armed in 22 s.</summary>
/// <param name="Wait">How long to wait for a jump: 1 to 300 s.</param>
/// <param name="Trigger">The sudden change that counts as one: 1,000 to 1,000,000 Pa.</param>
/// <param name="Duration">Of the capture, 4 to 10 s, of which 1 to 3 s lie before the jump.</param>
internal sealed record WatchOrder(int Wait = PressureCommand.MaxWatch, int Trigger = 10_000, int Duration = 4)
{
    /// <summary>In s: a node waits for a jump only from this long after the start.</summary>
    public const int Lead = 2;

    /// <summary>In s: the node's input switch takes 15 to settle.</summary>
    public const int Notice = 20;

    /// <exception cref="InputException">A field is out of range.</exception>
    public PressureCommand ToCommand(long now)
    {
        Given.Between(Wait, 1, PressureCommand.MaxWatch, "wait");
        Given.Between(Trigger, 1e3, 1e6, "trigger");
        Given.Between(Duration, PressureCommand.LeastTriggeredDuration, PressureCommand.MaxDuration, "duration");
        return new PressureCommand(now + Notice, Duration, Wait, Trigger);
    }
}
