using PipeLeak.Files.Tables;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>One file of sound. Its channels are readable until it is disposed.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Channels">In the file's order.</param>
/// <param name="Start">When it starts, if it says.</param>
/// <param name="Source">What must stay open meanwhile.</param>
internal sealed record Recording(string Name, IReadOnlyList<Signal> Channels, BroadcastTime? Start, IDisposable? Source)
    : IDisposable
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".xlsx"];

    /// <summary>Takes ownership of a seekable stream, even if it is refused. A table is known by its name.</summary>
    /// <exception cref="InputException">It holds no recording.</exception>
    public static Recording Open(Stream stream, string name, TableFormat? format)
    {
        if (TableExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
        {
            using (stream)
            {
                return new Recording(name, RecordingTable.From(Table.Read(stream, name, format)).Channels, null, null);
            }
        }

        var file = WavFile.Open(stream, name);
        return new Recording(name, file.Channels, file.Start, file);
    }

    public void Dispose() => Source?.Dispose();
}
