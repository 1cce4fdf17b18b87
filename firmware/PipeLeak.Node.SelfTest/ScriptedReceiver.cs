using PipeLeak.Node.Board;

namespace PipeLeak.Node.SelfTest;

/// <summary>A GPS receiver that names the given moments, one each time that it is waited for.</summary>
internal sealed class ScriptedReceiver : IGpsPort
{
    private const string Digits = "0123456789ABCDEF";

    private readonly string[] _moments;
    private string _pending = "";
    private int _next;

    /// <summary>Each moment is UTC as "ddmmyy hhmmss".</summary>
    public ScriptedReceiver(string[] moments) => _moments = moments;

    public int Read(byte[] buffer, int timeoutMilliseconds)
    {
        if (_pending.Length == 0 && timeoutMilliseconds > 0 && _next < _moments.Length)
        {
            string date = _moments[_next].Substring(0, 6), time = _moments[_next++].Substring(7) + ".00";
            _pending = Sentence("PUBX,04," + time + "," + date + ",0.00,0,18,0,0.000,21,")
                + Sentence("GNRMC," + time + ",A,5130.00000,N,00007.00000,W,0.000,," + date + ",,,A");
        }

        int count = _pending.Length < buffer.Length ? _pending.Length : buffer.Length;
        for (int i = 0; i < count; i++)
        {
            buffer[i] = (byte)_pending[i];
        }

        _pending = _pending.Substring(count);
        return count;
    }

    public void Write(byte[] bytes)
    {
    }

    private static string Sentence(string body)
    {
        int sum = 0;
        for (int i = 0; i < body.Length; i++)
        {
            sum ^= body[i];
        }

        return "$" + body + "*" + Digits.Substring(sum >> 4, 1) + Digits.Substring(sum & 15, 1) + "\r\n";
    }
}
