using PipeLeak.Pipes;

namespace PipeLeak.Gas.Transient;

/// <summary>A value through time: straight between its points, and level before the first and after the last.</summary>
/// <remarks>Two points at one time make a jump, which takes effect just after that time.</remarks>
public sealed class Schedule
{
    private readonly (double Time, double Value)[] _points;

    /// <summary>Takes at least one point, in order of time in seconds.</summary>
    public Schedule(params IEnumerable<(double Time, double Value)> points)
    {
        _points = [.. points];
        if (_points.Length == 0 || !_points.All(point => double.IsFinite(point.Time) && double.IsFinite(point.Value)))
        {
            throw new InputException("A schedule needs at least one point, and finite times and values.");
        }

        for (int i = 1; i < _points.Length; i++)
        {
            if (_points[i].Time < _points[i - 1].Time)
            {
                throw new InputException(
                    $"A schedule's times must not fall, but {_points[i].Time} s follows {_points[i - 1].Time} s.");
            }
        }
    }

    internal double Least => _points.Min(point => point.Value) - Math.Abs(Swing.Amplitude);

    private (double Amplitude, double AngularFrequency) Swing { get; init; }

    /// <summary>A value that never changes.</summary>
    public static implicit operator Schedule(double value) => new((0, value));

    /// <summary>A jump from one value to another.</summary>
    public static Schedule Step(double time, double before, double after) => new((time, before), (time, after));

    /// <summary>A sine that starts at its mean and goes first to <paramref name="high"/>.</summary>
    public static Schedule Sine(double low, double high, double period) => period > 0
        ? new((0, (low + high) / 2)) { Swing = ((high - low) / 2, Math.Tau / period) }
        : throw new InputException($"A sine's period must be above zero, not {period} s.");

    /// <summary>The value at a time in seconds.</summary>
    public double At(double time) =>
        Interpolate(time) + (Swing.Amplitude == 0 ? 0 : Swing.Amplitude * Math.Sin(Swing.AngularFrequency * time));

    /// <summary>Holds each value until the next point's time.</summary>
    internal static Schedule Stairs((double Time, double Value)[] points) =>
        new(points.SelectMany((point, i) => new[] { (point.Time, points[Math.Max(0, i - 1)].Value), point }));

    private double Interpolate(double time)
    {
        (int next, int end) = (0, _points.Length);
        while (next < end)
        {
            int middle = (next + end) / 2;
            (next, end) = _points[middle].Time < time ? (middle + 1, end) : (next, middle);
        }

        if (next == 0 || next == _points.Length)
        {
            return _points[Math.Max(0, next - 1)].Value;
        }

        var (left, right) = (_points[next - 1], _points[next]);
        return double.Lerp(left.Value, right.Value, (time - left.Time) / (right.Time - left.Time));
    }
}
