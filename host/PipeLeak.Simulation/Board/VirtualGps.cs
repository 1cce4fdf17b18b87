using System.Globalization;
using System.Text;
using PipeLeak.Node.Board;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A u-blox receiver's serial line: an RMC sentence after each pulse, and then PUBX,04 if it was asked for. What it
/// sends while nobody reads is lost.
/// </summary>
internal sealed class VirtualGps(VirtualClock clock, long firstSecond, BoardTraits traits) : IGpsPort
{
    private const int LeapCount = 18;
    private static readonly DateTime Epoch = new(1980, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    private readonly Random _random = new(traits.Seed);
    private readonly Queue<byte> _sent = [];
    private bool _asked;

    /// <summary>A sentence with its '$', checksum and line end.</summary>
    public static string Framed(string body) => $"${body}*{body.Aggregate(0, (sum, next) => sum ^ next):X2}\r\n";

    public int Read(byte[] buffer, int timeoutMilliseconds)
    {
        if (_sent.Count == 0)
        {
            Await(timeoutMilliseconds / 1000.0);
        }

        int count = Math.Min(buffer.Length, _sent.Count);
        for (int i = 0; i < count; i++)
        {
            buffer[i] = _sent.Dequeue();
        }

        return count;
    }

    public void Write(byte[] bytes) =>
        _asked |= Encoding.ASCII.GetString(bytes).Contains(Framed("PUBX,04"), StringComparison.Ordinal);

    private void Await(double timeout)
    {
        long second = (long)Math.Floor(clock.Now - traits.SentenceDelay) + 1;
        if (second + traits.SentenceDelay > clock.Now + timeout)
        {
            clock.Now += timeout;
            return;
        }

        // The interpreter wakes up to a tick of 10 ms late.
        clock.Now = second + traits.SentenceDelay + (0.01 * _random.NextDouble()) + 1e-6;
        foreach (char next in Sentences(second))
        {
            _sent.Enqueue((byte)next);
        }
    }

    private string Sentences(long second)
    {
        bool stale = second < traits.LeapCountLearntAt;
        int leapCount = (stale ? LeapCount - 3 : LeapCount) + (second > traits.LeapSecondAt ? 1 : 0);
        bool leaping = second == traits.LeapSecondAt;
        DateTime utc = Epoch.AddSeconds(firstSecond + second - leapCount - (leaping ? 1 : 0))
            .AddDays(traits.LosesAnEra ? -7 * 1024 : 0);
        string time = utc.ToString(leaping ? "HHmm'60.00'" : "HHmmss'.00'", CultureInfo.InvariantCulture);
        string date = utc.ToString("ddMMyy", CultureInfo.InvariantCulture);
        string text = Framed(traits.HasFix
            ? $"GNRMC,{time},A,5128.67400,N,00000.09000,W,0.012,,{date},,,A,V"
            : $"GNRMC,{time},V,,,,,,,{date},,,N,V");
        if (_asked)
        {
            int week = Math.DivRem((int)(utc - Epoch).TotalSeconds, 7 * 86_400, out int ofWeek);
            text += Framed($"PUBX,04,{time},{date},{ofWeek}.00,{week},{leapCount}{(stale ? "D" : "")},0,0.000,21,");
        }

        _asked = false;
        return text;
    }
}
