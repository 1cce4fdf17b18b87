using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Makes a probe's codes from the frames between two pulses, so that it is on GPS time whatever the crystal does.
/// Every sixteenth of the second is scaled to the same level: a passing lorry weighs no more than the quiet after it.
/// </summary>
internal sealed class ProbeSampler
{
    /// <summary>The frames that it reads on either side of a position.</summary>
    public const int Reach = 2;

    private const int Stretch = Probe.Length / 16;
    private const int TopCode = 15;

    /// <summary>The best 4-bit step over the mean magnitude of Gaussian input: 0.3352 / √(2/π).</summary>
    private const float Loading = 0.42f;

    /// <summary>Tilts the spectrum up by 17 dB, so that rumble and hum leave bits for the high frequencies.</summary>
    private const float Emphasis = 0.75f;

    /// <summary>Takes out the converter's offset, with a corner at 13 Hz.</summary>
    private const float OffsetRate = 0.01f;

    private readonly float[] _stretch = new float[Stretch];
    private readonly byte[] _codes = new byte[Probe.Size];
    private float _offset;
    private float _previous;

    /// <summary>The codes between two positions in frames. The array is reused.</summary>
    public byte[] Sample(byte[] frames, double from, double to)
    {
        double spacing = (to - from) / Probe.Length;
        _offset = _previous = 0;
        for (int first = 0; first < Probe.Length; first += Stretch)
        {
            float step = Loading * Read(frames, from + (first * spacing), spacing);
            Quantise(step > 0 ? 1 / step : 0, first / 2);
        }

        return _codes;
    }

    /// <summary>Fills the stretch and returns its mean magnitude.</summary>
    private float Read(byte[] frames, double position, double spacing)
    {
        float[] stretch = _stretch;
        float offset = _offset, previous = _previous, sum = 0;
        for (int n = 0; n < Stretch; n++, position += spacing)
        {
            // Linear interpolation of the frames smoothed by 1, 2, 1. What it lets fold stays above 3 kHz, or is weak.
            int frame = (int)position, at = frame * Frames.Size;
            int a = (short)(frames[at - Frames.Size] | (frames[at - Frames.Size + 1] << 8));
            int b = (short)(frames[at] | (frames[at + 1] << 8));
            int c = (short)(frames[at + Frames.Size] | (frames[at + Frames.Size + 1] << 8));
            int d = (short)(frames[at + (2 * Frames.Size)] | (frames[at + (2 * Frames.Size) + 1] << 8));
            float x = a + b + b + c + ((float)(position - frame) * (d + c - b - a)) - offset;
            float emphasised = x - (Emphasis * previous);
            offset += OffsetRate * x;
            previous = x;
            stretch[n] = emphasised;
            sum += emphasised < 0 ? -emphasised : emphasised;
        }

        _offset = offset;
        _previous = previous;
        return sum / Stretch;
    }

    private void Quantise(float gain, int at)
    {
        float[] stretch = _stretch;
        for (int n = 0; n < Stretch; n += 2)
        {
            _codes[at++] = (byte)(CodeOf(gain * stretch[n]) | (CodeOf(gain * stretch[n + 1]) << 4));
        }
    }

    private static int CodeOf(float steps) =>
        steps < -Probe.Middle ? 0 : steps > Probe.Middle ? TopCode : (int)(steps + (Probe.Middle + 0.5f));
}
