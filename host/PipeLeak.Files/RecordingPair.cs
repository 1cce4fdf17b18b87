using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>What sensors A and B felt, from one stereo file or two mono ones. Readable until disposed.</summary>
internal sealed class RecordingPair : IDisposable
{
    private readonly List<WavFile> _files = [];

    private RecordingPair()
    {
    }

    public Signal A => _files[0].Channels[0];

    public Signal B => _files[^1].Channels[^1];

    /// <exception cref="InputException">A file cannot be read, or they do not make two channels.</exception>
    public static RecordingPair Open(params IReadOnlyList<string> paths) =>
        paths is [var a, var b] && File.Exists(a) && File.Exists(b) && Path.GetFullPath(a) == Path.GetFullPath(b)
            ? throw new InputException($"{a} is given for both sensors. Give each sensor's own file.")
            : Open(paths, WavFile.Open);

    /// <summary>The same, for files that have no path.</summary>
    public static RecordingPair Open<T>(IReadOnlyList<T> sources, Func<T, WavFile> open)
    {
        if (sources.Count is not (1 or 2))
        {
            throw new InputException($"Give one stereo WAV file or two mono ones, not {sources.Count} files.");
        }

        var pair = new RecordingPair();
        try
        {
            foreach (T source in sources)
            {
                pair._files.Add(open(source));
                RequireChannels(pair._files[^1], 2 / sources.Count);
            }

            return pair;
        }
        catch
        {
            pair.Dispose();
            throw;
        }
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private static void RequireChannels(WavFile file, int wanted)
    {
        if (file.Channels.Count != wanted)
        {
            string has = file.Channels.Count == 1 ? "is mono" : $"has {file.Channels.Count} channels";
            throw new InputException(
                $"{file.Name} {has}, and a survey needs two channels in all. Give one stereo file or two mono ones.");
        }
    }
}
