using System.Numerics.Tensors;
using PipeLeak.Pipes;
using PipeLeak.Service.Fleet;
using PipeLeak.Simulation;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Cli.Demo.District;

/// <summary>A simulated pipe that makes fresh sound for each survey, when the first of its two nodes listens.</summary>
internal sealed class SoundingPipe(IReadOnlyList<SectionDescription> sections, params NoiseSource[] sources)
{
    private const double Rate = 12_000;

    /// <summary>The background's RMS as a share of the converter's range.</summary>
    private const float Gain = 0.05f;

    /// <summary>The true wave speed over the table's, since no real pipe matches its table.</summary>
    private const double SpeedError = 1.02;

    private readonly Lock _making = new();
    private (long Start, SensorSignal A, SensorSignal B)? _latest;

    /// <summary>The pipe as a crew would enter it.</summary>
    public IReadOnlyList<SectionDescription> Sections => sections;

    public SensorSignal AtA(long startSecond, int seconds) => Sound(startSecond, seconds).A;

    public SensorSignal AtB(long startSecond, int seconds) => Sound(startSecond, seconds).B;

    private (long Start, SensorSignal A, SensorSignal B) Sound(long start, int seconds)
    {
        lock (_making)
        {
            if (_latest?.Start != start)
            {
                var truth = new PipeSpan(SectionDescription.ToSpan(sections).Sections
                    .Select(section => new Section(section.Length, section.Speed * SpeedError)));
                var pipe = new VirtualPipe(truth, Rate, seconds, seed: (int)(start + truth.Length));
                Array.ForEach(sources, source => pipe.Add(source));
                _latest = (start, Felt(pipe.A), Felt(pipe.B));
            }

            return _latest.Value;
        }

        SensorSignal Felt(float[] samples)
        {
            TensorPrimitives.Multiply(samples, Gain, samples);
            return new SensorSignal(samples, Rate, start);
        }
    }
}
