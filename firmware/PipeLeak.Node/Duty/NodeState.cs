using PipeLeak.Node.Board;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>What a node knows, rebuilt from flash at every boot.</summary>
internal sealed class NodeState
{
    public NodeState(NodeBoard board, Journal journal)
    {
        Journal = journal;
        bool sleptInFull = board.Power.ResetCause == ResetCause.Timer && journal.RestartsInARow == 0;
        Clock = new NodeClock(board.Gps, board.Power, journal, sleptInFull);
        Agenda = new Agenda(new FlashCell(board.Flash, "settings"), journal);
        Crew = new CrewMode(board.Power, Clock, Agenda, journal);
        Backlog = new Backlog(board.Flash, journal);
    }

    public Journal Journal { get; }

    public NodeClock Clock { get; }

    public Agenda Agenda { get; }

    public CrewMode Crew { get; }

    public Backlog Backlog { get; }

    public Order? NextOrder => Agenda.Next(Clock.Now);
}
