using PipeLeak.Acoustics;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;
using PipeLeak.Simulation;

namespace PipeLeak.Cli.Tests;

/// <summary>A scratch folder of good and bad recordings. The leak is 38.2 m along 54 m of pipe at 1250 m/s.</summary>
public sealed class Recordings : IDisposable
{
    public const double LeakPosition = 38.2;

    private const int Rate = 4000;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-");

    public Recordings()
    {
        var pipe = new VirtualPipe(new PipeSpan(new Section(54, 1250)), Rate, seconds: 8, seed: 1);
        Signal a = Signal.FromSamples(pipe.A, Rate), b = Signal.FromSamples(pipe.B, Rate);
        WavWriter.Write(PathOf("quiet.wav"), a, b);

        pipe.Add(new NoiseSource(LeakPosition, new Band(200, 900), SignalToNoiseDb: 3));
        WavWriter.Write(PathOf("pair.wav"), a, b);
        WavWriter.Write(PathOf("a.wav"), a);
        WavWriter.Write(PathOf("b.wav"), b);

        // Sensors 36 and 72 m past B hear what B does, later.
        foreach ((string name, double past) in new[] { ("c.wav", 36.0), ("d.wav", 72.0) })
        {
            float[] later = new float[pipe.B.Length];
            new Resampler().Resample(pipe.B, start: -past / 1250 * Rate, step: 1, later);
            WavWriter.Write(PathOf(name), Signal.FromSamples(later, Rate));
        }

        pipe.B[Rate] = float.NaN;
        WavWriter.Write(PathOf("nan.wav"), a, b);
        File.WriteAllBytes(PathOf("empty.wav"), []);
        File.WriteAllBytes(PathOf("cut.wav"), File.ReadAllBytes(PathOf("pair.wav"))[..100_000]);
        File.WriteAllText(PathOf("text.wav"), "time,a,b");
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Dispose() => _folder.Delete(recursive: true);

    /// <summary>Runs a command line whose files lie in this folder.</summary>
    internal Task<CommandRun> Run(string line) => CommandRun.Of([.. line.Split(' ').Select(InFolder)]);

    private string InFolder(string word) => Path.GetExtension(word) is ".wav" or ".png" or ".svg" ? PathOf(word) : word;
}
