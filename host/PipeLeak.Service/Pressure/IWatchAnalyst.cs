using System.Data.Common;
using PipeLeak.Records;

namespace PipeLeak.Service.Pressure;

/// <summary>Stores what was found, inside the transaction that ends a claim, and gives the watch's result.</summary>
internal delegate Task<object> Conclusion(DbConnection connection);

/// <summary>Makes sense of the captures of one kind of watch.</summary>
internal interface IWatchAnalyst
{
    WatchKind Kind { get; }

    /// <summary>Does the slow work, outside any transaction. A's capture comes first.</summary>
    Task<Conclusion> AnalyseAsync(WatchRow watch, PressureRecord[] captures, CancellationToken cancellation);

    /// <summary>The result of a watch that could not be analysed.</summary>
    object Inconclusive(string reason);
}
