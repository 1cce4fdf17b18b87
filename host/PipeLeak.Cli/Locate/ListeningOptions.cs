using System.CommandLine;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary>The flags behind <see cref="LocateOptions"/>: the recorders' clocks, and an expert's overrides.</summary>
internal sealed class ListeningOptions
{
    private readonly Option<string> _clock = Flags.Text(
        "--clock-tolerance", "time", "How far two recorders' clocks may disagree, such as 0.1ms. Default: not at all.");

    private readonly Option<string> _band =
        Flags.Text("--band", "low-high", "Expert: listen only in this band, in Hz. Default: chosen for you.");

    private readonly Option<string[]> _notches =
        Flags.Repeated("--notch", "low-high", "Expert: ignore this band, in Hz. May be repeated.");

    private readonly Option<string> _weighting = Flags.Text(
        "--weighting", "ml|plain|phat|scot", "Expert: how frequencies are weighed. Default: maximum likelihood.");

    public void AddTo(Command command)
    {
        command.Add(_clock);
        command.Add(_band);
        command.Add(_notches);
        command.Add(_weighting);
    }

    public LocateOptions Read(ParseResult line, PipeSpan span, double sampleRate) => new()
    {
        ClockTolerance = ReadClockTolerance(line, span),
        Band = line.GetValue(_band) is { } band ? ParseBand(band, _band.Name, sampleRate) : null,
        Notches = [.. (line.GetValue(_notches) ?? []).Select(notch => ParseBand(notch, _notches.Name, sampleRate))],
        Weighting = line.GetValue(_weighting)?.ToLowerInvariant() switch
        {
            null or "ml" => Weighting.MaximumLikelihood,
            "plain" => Weighting.Plain,
            "phat" => Weighting.Phat,
            "scot" => Weighting.Scot,
            string other => throw new InputException($"--weighting must be ml, plain, phat or scot, not '{other}'."),
        },
    };

    private double ReadClockTolerance(ParseResult line, PipeSpan span)
    {
        double tolerance = line.NotNegative(_clock, Quantity.Time) ?? 0;
        return tolerance < span.CrossingTime ? tolerance : throw new InputException(
            $"{_clock.Name} of {tolerance:G4} s leaves the position unknown: sound crosses this span in " +
            $"{span.CrossingTime * 1e3:G3} ms. A bare number is seconds.");
    }

    private static Band ParseBand(string text, string flag, double sampleRate)
    {
        if (text.Split('-') is not [string from, string to])
        {
            throw new InputException($"{flag} must be LOW-HIGH in Hz, such as 200-800, not '{text}'.");
        }

        double low = Quantity.Frequency.Parse(from, flag), high = Quantity.Frequency.Parse(to, flag);
        if (low >= sampleRate / 2)
        {
            throw new InputException($"{flag} {text} lies above the recording, which ends at {sampleRate / 2} Hz.");
        }

        return low < high ? new Band(low, high) : throw new InputException($"{flag} {text} must go from low to high.");
    }
}
