namespace PipeLeak.Acoustics.Dsp;

/// <summary>Pooled buffers that live as long as one analysis, and go back together.</summary>
internal sealed class Arena : IDisposable
{
    private readonly List<Pooled> _borrowed = [];

    public Pooled Zeros(int length)
    {
        _borrowed.Add(Pooled.Zeros(length));
        return _borrowed[^1];
    }

    public void Dispose()
    {
        _borrowed.ForEach(buffer => buffer.Dispose());
        _borrowed.Clear();
    }
}
