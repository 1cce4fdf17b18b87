using PipeLeak.Acoustics;

namespace PipeLeak.Service.Surveys;

/// <summary>How far a survey has come. A late record moves it on from any state.</summary>
internal enum SurveyState
{
    /// <summary>Its start lies ahead.</summary>
    Ordered,

    /// <summary>The nodes are recording.</summary>
    Recording,

    /// <summary>The nodes are computing and sending their blocks.</summary>
    Receiving,

    /// <summary>Both records are here.</summary>
    Analysing,

    /// <summary>It has a result.</summary>
    Done,

    /// <summary>A node would not or could not record.</summary>
    Refused,

    /// <summary>One record came in time, and the other did not.</summary>
    PartnerNeverReported,

    /// <summary>Neither record came in time.</summary>
    NeitherReported,
}

/// <summary>How much of one node's record the service holds.</summary>
/// <param name="Node">Its id.</param>
/// <param name="Blocks">Those held: 0 before the first, and again once the record has been deleted.</param>
/// <param name="BlockCount">Those in the whole record, if known.</param>
internal sealed record RecordProgress(string Node, int Blocks, int? BlockCount);

/// <summary>One paired measurement of a span.</summary>
/// <param name="SpanId">With the start second, it names the survey.</param>
/// <param name="StartSecond">On the GPS scale.</param>
/// <param name="Start">The same, in UTC.</param>
/// <param name="State">How far it has come.</param>
/// <param name="Problem">Why it is stuck, in a sentence for the crew.</param>
/// <param name="A">The record from end A.</param>
/// <param name="B">The record from end B.</param>
/// <param name="Result">Null until it is done.</param>
internal sealed record Survey(
    string SpanId,
    long StartSecond,
    DateTimeOffset Start,
    SurveyState State,
    string? Problem,
    RecordProgress A,
    RecordProgress B,
    SurveyResult? Result);
