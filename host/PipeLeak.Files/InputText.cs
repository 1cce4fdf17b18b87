using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>Turns a user's bytes into text, whichever way their editor or spreadsheet saved them.</summary>
internal static partial class InputText
{
    private const int Korean = 949, Western = 1252;

    public static string Read(Stream stream, string name, int mostMegabytes)
    {
        byte[] bytes = Bytes(stream, name, mostMegabytes);
        return Decode(bytes, GuessCodePage(bytes));
    }

    /// <summary>Reads to the end, but stops at the limit, so that a pipe is bounded as well as a file.</summary>
    public static byte[] Bytes(Stream stream, string name, int mostMegabytes)
    {
        long most = (long)mostMegabytes << 20;
        bool tooLarge = stream.CanSeek && stream.Length > most;
        using var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (!tooLarge && stream.Read(buffer) is > 0 and int count)
        {
            copy.Write(buffer, 0, count);
            tooLarge = copy.Length > most;
        }

        return tooLarge ? throw new InputException($"{name} is over {mostMegabytes} MB, too large.") : copy.ToArray();
    }

    /// <summary>A byte-order mark wins. With no encoding given, the bytes are UTF-8 or UTF-16.</summary>
    public static string Decode(byte[] bytes, Encoding? encoding)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), encoding ?? Wide(bytes) ?? Encoding.UTF8);
        return reader.ReadToEnd();
    }

    /// <summary>The likelier code page of bytes that are not Unicode, and null for those that are.</summary>
    public static Encoding? GuessCodePage(byte[] bytes)
    {
        if (Wide(bytes) is not null || bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes))
        {
            return null;
        }

        Encoding korean = Named($"{Korean}");
        return KoreanWord().IsMatch(korean.GetString(bytes, 0, Math.Min(bytes.Length, 1 << 16)))
            ? korean
            : Named($"{Western}");
    }

    /// <summary>An encoding by its name or number, as euc-kr, cp949 or 1252.</summary>
    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.TrimStart('c', 'p', 'C', 'P'), out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new InputException($"There is no encoding '{name}'. Try utf-8, cp949 or cp1252.", failure);
        }
    }

    // Digits and separators leave a zero in every other byte of UTF-16.
    private static Encoding? Wide(byte[] bytes)
    {
        int pairs = Math.Min(bytes.Length, 4096) / 2;
        bool Zeros(int side) => Enumerable.Range(0, pairs).Count(i => bytes[2 * i + side] == 0) > pairs / 3;
        return bytes is [0xFF, 0xFE, ..] || Zeros(1) ? Encoding.Unicode
            : bytes is [0xFE, 0xFF, ..] || Zeros(0) ? Encoding.BigEndianUnicode
            : null;
    }

    [GeneratedRegex("[가-힣]{2}")]
    private static partial Regex KoreanWord();
}
