using System.Globalization;

namespace PipeLeak.Node.Tests.Runtime;

/// <summary>Code that is only ever scanned. Each type holds one hazard in one place, apart from the last.</summary>
internal static class HazardSamples
{
    internal static class GenericType<T>;

    internal sealed class GenericBase : List<int>;

    internal interface IGenericInterface : IEquatable<int>;

    internal static class GenericField
    {
        public static readonly Func<int>[]? Jobs = null!;
    }

    internal static class GenericMethod
    {
        public static int One<T>() => 1;
    }

    internal static class GenericCall
    {
        public static int One() => GenericMethod.One<int>();
    }

    internal static class RectangularArray
    {
        public static object Grid() => new int[2, 2];
    }

    internal static class StackAllocation
    {
        public static unsafe int Second()
        {
            int* values = stackalloc int[2];
            return values[1];
        }
    }

    internal interface IDefaultMethod
    {
        int One() => 1;
    }

    internal static class Pinning
    {
        public static unsafe int First(int[] values)
        {
            fixed (int* first = values)
            {
                return *first;
            }
        }
    }

    internal static class CheckedArithmetic
    {
        public static int Sum(int a, int b) => checked(a + b);
    }

    internal static class FloatToString
    {
        public static string Text(float value) => value.ToString(CultureInfo.InvariantCulture);
    }

    internal static class Harmless
    {
        public static Action Clear(int[][] rows, long row) => () => rows[row][0] = 0;
    }
}
