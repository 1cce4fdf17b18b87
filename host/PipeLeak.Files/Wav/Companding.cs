namespace PipeLeak.Files.Wav;

/// <summary>The logarithmic bytes of ITU-T G.711: a sign, three bits of segment and four of step.</summary>
internal static class Companding
{
    private const float FullScale = 32768;

    public static float MuLaw(byte code)
    {
        const int Bias = 132;
        int bits = ~code, size = (((bits & 15) << 3) + Bias << (bits >> 4 & 7)) - Bias;
        return (code >= 128 ? size : -size) / FullScale;
    }

    public static float ALaw(byte code)
    {
        int bits = code ^ 0x55, segment = bits >> 4 & 7, step = ((bits & 15) << 4) + 8;
        int size = segment == 0 ? step : step + 256 << segment - 1;
        return (code >= 128 ? size : -size) / FullScale;
    }
}
