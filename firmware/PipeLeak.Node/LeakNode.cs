using PipeLeak.Node.Board;
using PipeLeak.Node.Duty;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>The firmware. A board calls <see cref="Run"/> at every boot, and it ends in a sleep.</summary>
internal static class LeakNode
{
    /// <summary>After so many boots in a row that never reached their sleep, the node rests.</summary>
    private const int MostRestarts = 3;
    private const int FirstRestSeconds = 600;

    /// <summary>A node that is not set up waits ten minutes for each line.</summary>
    private const int SetupPatienceSeconds = 600;

    public static void Run(NodeBoard board)
    {
        board.Watchdog.Feed(Wake.TurnLimit);
        var journal = new Journal(board.Flash);
        journal.Restarts += journal.IsAwake ? 1 : 0;
        journal.RestartsInARow += journal.IsAwake ? 1 : 0;
        bool mustRest = journal.IsAwake && journal.RestartsInARow >= MostRestarts
            && board.Power.ResetCause != ResetCause.Switch;
        journal.IsAwake = true;
        journal.Save();

        int seconds = mustRest ? Rest(journal) : Work(board, journal);
        journal.IsAwake = false;
        journal.Save();
        board.Link.Disconnect();
        board.Power.SwitchSensors(false);
        board.Power.Sleep(seconds);
    }

    /// <summary>Keeps a fault that strikes at every boot from emptying the battery.</summary>
    private static int Rest(Journal journal)
    {
        journal.IsInCrewMode = false;
        return BackOff.After(journal.RestartsInARow - MostRestarts + 1, FirstRestSeconds, NodeSettings.Day / 4);
    }

    private static int Work(NodeBoard board, Journal journal)
    {
        var cell = new FlashCell(board.Flash, Provisioning.CellName);
        var console = new SetupConsole(board.Console, cell);

        // Power that failed while the node was at work is a brown-out, and not a crew fitting a battery.
        bool forCrew = journal.IsInCrewMode || board.Power.ResetCause == ResetCause.Switch
            || (board.Power.ResetCause == ResetCause.PowerOn && journal.RestartsInARow == 0);
        int seconds = Provisioning.Decode(cell.Content) is { } setup
            ? new Wake(board, journal, setup, console).Run(forCrew)
            : AwaitSetup(board, journal, console);
        journal.RestartsInARow = 0;
        return seconds;
    }

    private static int AwaitSetup(NodeBoard board, Journal journal, SetupConsole console)
    {
        board.Console.WriteLine("This PipeLeak node is not set up. Type help.");
        do
        {
            board.Watchdog.Feed(SetupPatienceSeconds + Wake.TurnLimit);
        }
        while (board.Power.ResetCause != ResetCause.Timer
            && console.Poll(1000 * SetupPatienceSeconds) && !console.HasSaved);

        journal.IsInCrewMode = console.HasSaved;
        return console.HasSaved ? 1 : NodeSettings.Day;
    }
}
