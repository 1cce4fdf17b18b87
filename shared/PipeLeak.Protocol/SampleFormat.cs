namespace PipeLeak.Protocol;

/// <summary>
/// How a record's samples were filtered, decimated and packed. It carries the coefficients themselves, so a host can
/// undo the filter of any node, whatever its design.
/// </summary>
internal sealed class SampleFormat
{
    /// <summary>The samples that share one scale.</summary>
    public const int RunLength = 64;

    /// <summary>The coefficients of a biquad: b0, b1, b2, a1, a2.</summary>
    public const int SectionLength = 5;

    /// <summary>A run's quantiser step is 2^((scale - UnitScale) / ScalesPerOctave) converter counts.</summary>
    public const int UnitScale = 96;
    public const int ScalesPerOctave = 8;

    private const int MaxSections = 8;
    private const int MaxPredictorOrder = 16;
    private const int MaxRuns = 16384;
    private const float MaxCoefficient = 1e4f;

    public SampleFormat(int frameRate, int stride, int bits, int runCount, float[] filter, float[] predictor)
    {
        FrameRate = frameRate;
        Stride = stride;
        Bits = bits;
        RunCount = runCount;
        Filter = filter;
        Predictor = predictor;
    }

    /// <summary>The converter's nominal rate in Hz, at which <see cref="Filter"/> ran.</summary>
    public int FrameRate { get; }

    /// <summary>Half frames from one sample to the next: 3 keeps two samples for three frames.</summary>
    public int Stride { get; }

    public int Bits { get; }

    /// <summary>The runs in the whole record.</summary>
    public int RunCount { get; }

    public float[] Filter { get; }

    /// <summary>The weights of the previous samples, latest first. A code holds what they fail to predict.</summary>
    public float[] Predictor { get; }

    public double SampleRate => 2.0 * FrameRate / Stride;

    public static int RunSize(int bits) => 1 + (RunLength * bits / 8);

    public static SampleFormat Read(MessageReader reader) =>
        new(reader.UInt16(), reader.UInt8(), reader.UInt8(), reader.UInt16(), reader.Floats(), reader.Floats());

    public void Write(MessageWriter writer)
    {
        writer.UInt16(FrameRate);
        writer.UInt8(Stride);
        writer.UInt8(Bits);
        writer.UInt16(RunCount);
        writer.Floats(Filter);
        writer.Floats(Predictor);
    }

    public Refusal Check(Band band)
    {
        if (FrameRate > 0xFFFF || Stride is < 2 or > 0xFF || Bits is < 2 or > 8 || RunCount is < 1 or > MaxRuns
            || SampleRate <= 2 * band.High)
        {
            return Refusal.BadSampling;
        }

        bool sound = Filter.Length % SectionLength == 0 && Filter.Length <= MaxSections * SectionLength
            && Predictor.Length <= MaxPredictorOrder && AreBounded(Filter) && AreBounded(Predictor)
            && IsStable(Predictor);
        return sound ? Refusal.None : Refusal.BadFilter;
    }

    private static bool AreBounded(float[] coefficients)
    {
        foreach (float value in coefficients)
        {
            // Comparisons do not exclude NaN on nanoFramework.
            if (double.IsNaN(value) || value < -MaxCoefficient || value > MaxCoefficient)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The Schur-Cohn test: every reflection coefficient lies inside (-1, 1).</summary>
    private static bool IsStable(float[] predictor)
    {
        var weights = new double[predictor.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = predictor[i];
        }

        for (int last = weights.Length - 1; last >= 0; last--)
        {
            double reflection = weights[last];
            double remainder = 1 - (reflection * reflection);
            if (remainder <= 0)
            {
                return false;
            }

            for (int i = 0, j = last - 1; i <= j; i++, j--)
            {
                double early = weights[i], late = weights[j];
                weights[i] = (early + (reflection * late)) / remainder;
                weights[j] = (late + (reflection * early)) / remainder;
            }
        }

        return true;
    }
}
