namespace PipeLeak.Node.Board;

/// <summary>What the converter delivers: two little-endian 16-bit samples a frame, the sensor's first.</summary>
internal static class Frames
{
    /// <summary>Frames a second, if the crystal were exact.</summary>
    public const int Rate = 16000;

    /// <summary>Bytes in a frame.</summary>
    public const int Size = 4;

    /// <summary>The frames that DMA moves, and so loses, at a time.</summary>
    public const int PerDmaBlock = 256;

    public static int PulseAt(byte[] frames, int frame) =>
        (short)(frames[(frame * Size) + 2] | (frames[(frame * Size) + 3] << 8));
}
