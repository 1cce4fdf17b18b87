using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>The battery was pulled, or the watchdog bit. Either ends the node's code wherever it is.</summary>
internal sealed class RebootException(ResetCause cause) : Exception($"The board rebooted: {cause}.")
{
    public ResetCause Cause => cause;
}
