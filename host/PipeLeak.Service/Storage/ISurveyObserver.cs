using System.Data.Common;
using PipeLeak.Acoustics;

namespace PipeLeak.Service.Storage;

/// <summary>Acts on a result as it is stored. Register it as a singleton of this interface.</summary>
internal interface ISurveyObserver
{
    /// <summary>
    /// Runs inside the transaction that stores the result, so both are committed or neither is. The span is locked:
    /// no other survey of it completes meanwhile. Commands on the connection join the transaction by themselves.
    /// </summary>
    Task SurveyCompletedAsync(SurveyKey survey, SurveyResult result, DbConnection connection);
}
