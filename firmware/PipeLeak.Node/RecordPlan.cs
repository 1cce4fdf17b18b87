using PipeLeak.Node.Board;
using PipeLeak.Node.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>The sizes that follow from a survey command and the upload budget.</summary>
internal readonly struct RecordPlan
{
    /// <summary>64 ms kept before the first pulse and after the last, in which the filter settles.</summary>
    public const int MarginFrames = 1024;

    /// <summary>With margins, headers and MQTT's own bytes, 30 s at this rate stay under 100,000 bytes.</summary>
    public const int BytesPerSecond = 3150;

    /// <summary>Leaves room in a block for the longest header, with a gap and a pulse for every second.</summary>
    private const int MaxRunBytesPerBlock = 7300;

    public RecordPlan(SurveyCommand survey)
    {
        Stride = Decimator.StrideFor(survey.Band);
        int framesPerRun = SampleFormat.RunLength * Stride / 2;
        RunCount = DivideUp((survey.Duration * Frames.Rate) + (2 * MarginFrames), framesPerRun);

        Bits = RunPacker.MaxBits;
        while (SampleFormat.RunSize(Bits) * Frames.Rate > BytesPerSecond * framesPerRun)
        {
            Bits--;
        }

        BlockCount = DivideUp(RunCount, MaxRunBytesPerBlock / SampleFormat.RunSize(Bits));
    }

    /// <summary>Half frames from one sample to the next.</summary>
    public int Stride { get; }

    public int Bits { get; }

    public int RunCount { get; }

    public int BlockCount { get; }

    /// <summary>The frames to capture: up to a second passes before the start, and the last run may overhang.</summary>
    public static int FramesFor(int duration) =>
        ((duration + 1) * Frames.Rate) + (2 * MarginFrames) + (SampleFormat.RunLength * Decimator.MaxStride / 2);

    /// <summary>Where a block starts. Runs are shared out evenly, so that the last block is not a small one.</summary>
    public int FirstRunOf(int block) => block * RunCount / BlockCount;

    private static int DivideUp(int total, int part) => (total + part - 1) / part;
}
