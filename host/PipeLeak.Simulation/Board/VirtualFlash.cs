using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>Flash at its worst: a write that fails or is cut leaves the start of the new content.</summary>
internal sealed class VirtualFlash : IFlash
{
    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>In bytes.</summary>
    public int Capacity { get; set; } = 2_000_000;

    /// <summary>
    /// Asked before each write or delete with the file's name. It gives null, or the share of the work that is done
    /// when the power fails.
    /// </summary>
    public Func<string, double?> PowerCut { get; set; } = _ => null;

    public string[] List() => [.. Files.Keys];

    public byte[]? Read(string name) => Files.GetValueOrDefault(name)?.ToArray();

    public bool Write(string name, byte[] content)
    {
        Files.Remove(name);
        int room = Math.Max(0, Capacity - Files.Values.Sum(file => file.Length));
        double? cut = PowerCut(name);
        Files[name] = content[..Math.Min(room, (int)(content.Length * (cut ?? 1)))];
        return cut is null ? content.Length <= room : throw new RebootException(ResetCause.PowerOn);
    }

    public void Delete(string name)
    {
        double? cut = PowerCut(name);
        if (cut is not < 0.5)
        {
            Files.Remove(name);
        }

        if (cut is not null)
        {
            throw new RebootException(ResetCause.PowerOn);
        }
    }
}
