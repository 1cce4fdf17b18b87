using System;
using PipeLeak.Protocol;

namespace PipeLeak.Node.SelfTest;

internal delegate void LineWriter(string line);

/// <summary>
/// The self-test's output. Every line but those that start with "time" reads the same on every runtime, so numbers are
/// written from integers: the runtimes format floats differently.
/// </summary>
internal sealed class Report
{
    private readonly LineWriter _write;
    private int _passed, _failed;

    public Report(LineWriter write) => _write = write;

    public void Expect(string name, double value, double expected, double tolerance)
    {
        // Comparisons do not exclude NaN on nanoFramework.
        bool isNumber = !double.IsNaN(value);
        string found = isNumber ? Text(value) : "NaN";
        Judge(
            isNumber && Arithmetic.Abs(value - expected) <= tolerance,
            name + ": " + found + ", expected " + Text(expected) + " +/- " + Text(tolerance));
    }

    public void Expect(string name, long value, long expected) =>
        Judge(value == expected, name + ": " + value + ", expected " + expected);

    /// <summary>Not a check in itself: it lets two runtimes be compared bit for bit.</summary>
    public void Checksum(string name, byte[] bytes) =>
        _write("crc  " + name + ": " + Envelope.Checksum(bytes, bytes.Length));

    public void Checksum(string name, float[] values)
    {
        var bytes = new byte[values.Length * sizeof(float)];
        for (int i = 0; i < values.Length; i++)
        {
            Array.Copy(BitConverter.GetBytes(values[i]), 0, bytes, i * sizeof(float), sizeof(float));
        }

        Checksum(name, bytes);
    }

    public void Took(string name, long milliseconds) => _write("time " + name + ": " + milliseconds + " ms");

    public void Conclude() => _write(_passed + " passed, " + _failed + " failed");

    private static string Text(double value)
    {
        long parts = (long)((Arithmetic.Abs(value) * 10_000) + 0.5);
        return (value < 0 ? "-" : "") + (parts / 10_000) + "." + ("" + (10_000 + (parts % 10_000))).Substring(1);
    }

    private void Judge(bool holds, string line)
    {
        _passed += holds ? 1 : 0;
        _failed += holds ? 0 : 1;
        _write((holds ? "PASS " : "FAIL ") + line);
    }
}
