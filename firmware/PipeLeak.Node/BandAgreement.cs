using System;
using PipeLeak.Node.Dsp;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>
/// Swaps probes with the partners, and settles on a band with each. One record serves all of a node's spans, so it
/// keeps every band agreed, and the wide band if any partner is silent.
/// </summary>
internal sealed class BandAgreement
{
    /// <summary>Partners do the same work at the same time, so this need only cover a slow Wi-Fi join.</summary>
    private const int PatienceMilliseconds = 10_000;

    /// <summary>Bounds the wait on a partner that sends only stale or damaged probes.</summary>
    private const int MostMessages = 8;

    private readonly string _probeTopic;
    private readonly ProbeComparer _comparer = new();
    private readonly PartnerCoherence[] _heard = new PartnerCoherence[NodeSettings.MaxPartners];
    private readonly byte[] _message = new byte[Envelope.MaxSize];

    public BandAgreement(string nodeId) => _probeTopic = Topics.Probe(nodeId);

    /// <summary>Gives the survey with the band to record, and the spectra behind that choice as a message.</summary>
    public SurveyCommand Settle(
        SurveyCommand survey, RecordBuilder record, string[] partners, IExchange exchange, out byte[] spectra)
    {
        bool isFree = survey.Band.Low == Band.Wide.Low && survey.Band.High == Band.Wide.High && partners.Length > 0;
        var heard = new PartnerCoherence[isFree ? Confer(record.MakeProbe(survey), partners, exchange) : 0];
        Array.Copy(_heard, heard, heard.Length);
        spectra = new SurveySpectra(survey.StartSecond, record.MeasureSpectrum(survey), heard).Encode(_message);
        return isFree && heard.Length == partners.Length
            ? new SurveyCommand(survey.StartSecond, survey.Duration, Covering(heard))
            : survey;
    }

    private static Band Covering(PartnerCoherence[] heard)
    {
        int low = Band.Highest, high = Band.Lowest;
        foreach (PartnerCoherence partner in heard)
        {
            low = partner.Band.Low < low ? partner.Band.Low : low;
            high = partner.Band.High > high ? partner.Band.High : high;
        }

        return new Band(low, high);
    }

    private static Probe? AwaitProbe(string partner, long second, IExchange exchange)
    {
        for (int read = 0; read < MostMessages; read++)
        {
            byte[]? message = exchange.Await(Topics.Probe(partner), PatienceMilliseconds);
            if (message == null)
            {
                break;
            }

            Probe? probe = Probe.Decode(message, out _);
            if (probe != null && probe.Second == second)
            {
                return probe;
            }
        }

        return null;
    }

    /// <summary>Returns how many partners answered.</summary>
    private int Confer(Probe own, string[] partners, IExchange exchange)
    {
        // Partners that do not get this probe will stay wide, and so should this node.
        if (!exchange.Publish(_probeTopic, own.Encode(_message)))
        {
            return 0;
        }

        int count = 0;
        foreach (string partner in partners)
        {
            Probe? probe = AwaitProbe(partner, own.Second, exchange);
            if (probe != null)
            {
                _heard[count++] = _comparer.Compare(own, probe, partner);
            }
        }

        return count;
    }
}
