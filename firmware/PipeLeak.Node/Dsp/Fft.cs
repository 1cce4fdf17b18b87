namespace PipeLeak.Node.Dsp;

/// <summary>A radix-2 complex FFT in place, on its own buffers, for any power of two up to their length.</summary>
internal sealed class Fft
{
    private readonly float[] _cos;
    private readonly float[] _sin;
    private readonly ushort[] _reversed;

    public Fft(int largestSize)
    {
        Re = new float[largestSize];
        Im = new float[largestSize];
        _cos = new float[largestSize / 2];
        _sin = new float[largestSize / 2];
        _reversed = new ushort[largestSize];

        // A rotation in double precision stays exact to a float, at a tenth of the cost of a series for each angle.
        double angle = 2 * Arithmetic.Pi / largestSize;
        double stepCos = Arithmetic.Cos(angle), stepSin = Arithmetic.Sin(angle);
        double cos = 1, sin = 0;
        for (int k = 0; k < largestSize / 2; k++)
        {
            _cos[k] = (float)cos;
            _sin[k] = (float)sin;
            double next = (cos * stepCos) - (sin * stepSin);
            sin = (sin * stepCos) + (cos * stepSin);
            cos = next;
            _reversed[2 * k] = (ushort)(_reversed[k] >> 1);
            _reversed[(2 * k) + 1] = (ushort)(_reversed[2 * k] + (largestSize / 2));
        }
    }

    public float[] Re { get; }

    public float[] Im { get; }

    /// <summary>X[k] = Σ x[n] exp(−2πi nk/size), of the first <paramref name="size"/> values: at least 4.</summary>
    public void Transform(int size)
    {
        for (int half = size / 2; half > 2; half >>= 1)
        {
            Stage(size, half);
        }

        LastTwoStages(size);
        Unscramble(size);
    }

    private void Stage(int size, int half)
    {
        float[] re = Re, im = Im;
        int span = 2 * half, turn = re.Length / span;
        for (int k = 0; k < half; k++)
        {
            float cos = _cos[k * turn], sin = _sin[k * turn];
            for (int i = k; i < size; i += span)
            {
                int j = i + half;
                float r = re[i], m = im[i], otherR = re[j], otherM = im[j];
                re[i] = r + otherR;
                im[i] = m + otherM;
                re[j] = (cos * (r -= otherR)) + (sin * (m -= otherM));
                im[j] = (cos * m) - (sin * r);
            }
        }
    }

    /// <summary>Their twiddles are 1 and −i, which need no multiplication.</summary>
    private void LastTwoStages(int size)
    {
        float[] re = Re, im = Im;
        for (int a = 0; a < size; a += 4)
        {
            int b = a + 1, c = a + 2, d = a + 3;
            float evenR = re[a] + re[c], evenM = im[a] + im[c], oddR = re[b] + re[d], oddM = im[b] + im[d];
            float restR = re[a] - re[c], restM = im[a] - im[c], turnedR = im[b] - im[d], turnedM = re[d] - re[b];
            re[a] = evenR + oddR;
            im[a] = evenM + oddM;
            re[b] = evenR - oddR;
            im[b] = evenM - oddM;
            re[c] = restR + turnedR;
            im[c] = restM + turnedM;
            re[d] = restR - turnedR;
            im[d] = restM - turnedM;
        }
    }

    private void Unscramble(int size)
    {
        float[] re = Re, im = Im;
        ushort[] reversed = _reversed;
        for (int i = 0, scale = re.Length / size; i < size; i++)
        {
            int j = reversed[i * scale];
            if (i < j)
            {
                float r = re[i], m = im[i];
                re[i] = re[j];
                im[i] = im[j];
                re[j] = r;
                im[j] = m;
            }
        }
    }
}
