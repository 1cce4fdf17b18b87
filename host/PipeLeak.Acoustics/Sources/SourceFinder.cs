using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Delays;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Sources;

/// <summary>Takes the coherency apart: finds the strongest source, subtracts it, and looks again.</summary>
internal sealed class SourceFinder
{
    private const int MostSources = 12;

    private readonly Coherency _coherency;
    private readonly BandScanner _scanner;
    private readonly DelayModel _delays;
    private readonly SourceFitter _fitter;
    private readonly EchoTest _echoes;
    private readonly Pooled _residual;
    private readonly List<Source> _sources = [];

    public SourceFinder(Coherency coherency, BandScanner scanner, DelayModel delays, Arena arena)
    {
        _coherency = coherency;
        _scanner = scanner;
        _delays = delays;
        _fitter = new SourceFitter(coherency, delays, arena);
        _echoes = new EchoTest(coherency);
        _residual = arena.Zeros(2 * coherency.Plan.Bins);
        coherency.Values.Spectrum.CopyTo(_residual.Spectrum);
    }

    /// <summary>The sources, roughly strongest first.</summary>
    public IReadOnlyList<Source> Find()
    {
        while (Extract(_residual.Spectrum, shrinkage: null) is not null)
        {
        }

        for (int i = 0; _sources.Count > 1 && i < _sources.Count; i++)
        {
            _sources[i] = _sources[i].IsIndependent ? Refit(_sources[i]) : _sources[i];
        }

        // Cancelling assumes one path to each sensor, and would mirror an echo into a false source.
        if (_sources.Count > 0 && Canceller.IsLoud(_sources[0])
            && !_sources.Exists(source => source.Nature == Nature.Echo))
        {
            ListenUnder(_sources[0]);
        }

        return _sources;
    }

    private void ListenUnder(Source loud)
    {
        Source? found;
        do
        {
            using Pooled cancelled = Canceller.Cancel(_residual.Spectrum, loud, _coherency);
            found = Extract(cancelled.Spectrum, Canceller.Shrinkage(loud));
        }
        while (found is { IsIndependent: true });
    }

    private Source? Extract(Spectrum from, double[]? shrinkage)
    {
        if (_sources.Count == MostSources
            || _scanner.Strongest(from, caution: shrinkage is null ? 1 : 1.5) is not Peak peak)
        {
            return null;
        }

        Source source = _fitter.Fit(from, _delays.FromGroupDelay(peak.Lag, peak.Band.Centre), peak.Band, shrinkage);
        if (source.Profile.Strength == 0)
        {
            return null;
        }

        source = source with { Nature = Judge(source) };
        _residual.Spectrum.Subtract(source.Model.Spectrum);
        _sources.Add(source);
        return source;
    }

    private Nature Judge(Source source)
    {
        if (_sources.Any(stronger => IsRemnant(source, stronger)))
        {
            return Nature.Remnant;
        }

        if (_sources.Any(stronger => stronger.Nature != Nature.Remnant && _echoes.IsEcho(source, stronger)))
        {
            return Nature.Echo;
        }

        return SteadinessTest.IsSteady(source, _coherency) ? Nature.Steady : Nature.Intermittent;
    }

    /// <summary>Whether a peak lies within the resolution of a stronger one, or under that one's skirts.</summary>
    private bool IsRemnant(Source source, Source stronger)
    {
        Profile own = source.Profile, other = stronger.Profile;

        // A pipe that disperses otherwise than its table says would spread one source's bands this far apart.
        double spread = _delays.Dispersion(stronger.Delay, Math.Max(own.Band.High, other.Band.High));
        double apart = Math.Max(0, Math.Abs(source.Delay - stronger.Delay) - spread);
        double separation = apart * Math.Min(own.Band.Width, other.Band.Width);
        double skirt = 0.01 + 0.5 / (1 + Math.Pow(separation, 3));
        return (separation < 1.2 && stronger.IsIndependent)
            || own.Mean(cell => source.SizeIn(cell) - skirt * other.Coherence[cell]) < 0;
    }

    /// <summary>Fits a source again, now that the weaker ones no longer disturb it.</summary>
    private Source Refit(Source source)
    {
        _residual.Spectrum.Add(source.Model.Spectrum);
        Source loudest = _sources[0], refitted;
        if (!ReferenceEquals(source, loudest) && Canceller.IsLoud(loudest))
        {
            using Pooled cancelled = Canceller.Cancel(_residual.Spectrum, loudest, _coherency);
            refitted = _fitter.Fit(cancelled.Spectrum, source.Delay, source.Profile.Band, Canceller.Shrinkage(loudest));
        }
        else
        {
            refitted = _fitter.Fit(_residual.Spectrum, source.Delay, source.Profile.Band);
        }

        source = refitted.Profile.Strength > 0 ? refitted with { Nature = source.Nature } : source;
        _residual.Spectrum.Subtract(source.Model.Spectrum);
        return source;
    }
}
