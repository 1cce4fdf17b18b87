using System.Collections;
using System.Reflection;
using CsCheck;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Tests.Runtime;

public class HeapTests
{
    /// <summary>An object on a 32-bit nanoCLR is at most 65,535 heap blocks of 12 bytes, with its header.</summary>
    private const int LargestArray = (65_535 * 12) - 64;

    [Fact]
    public void LongestRecord_NeedsNoArrayTooLargeForNanoClr()
    {
        var record = new RecordBuilder(Bench.Id);
        record.Compute(new SurveyCommand(Bench.Start, SurveyCommand.MaxDuration, Band.Wide), TimeFault.None);

        int[] sizes = [.. ArraySizes(record)];

        Assert.True(sizes.Sum() > SurveyCommand.MaxDuration * Frames.Rate * Frames.Size, "The capture was not found.");
        Assert.InRange(sizes.Max(), 0, LargestArray);
    }

    [Fact]
    public void PagedFrames_ActAsOneArray()
    {
        const int Capacity = 3 * Frames.Rate;
        Gen<int> place = Gen.Int[0, Capacity - PagedFrames.MaxWindow];
        Gen.Select(place, place, Gen.Int[1, PagedFrames.MaxWindow]).ForAll(
            (source, target, count) =>
            {
                var flat = new byte[Capacity * Frames.Size];
                new Random(count).NextBytes(flat);
                var paged = new PagedFrames(Capacity);
                paged.Record(new Playback(flat), Capacity);

                paged.Copy(source, target, count);
                Array.Copy(flat, source * Frames.Size, flat, target * Frames.Size, count * Frames.Size);

                Assert.Equal(flat.AsSpan(source * Frames.Size, count * Frames.Size),
                    paged.Window(source, count).AsSpan(0, count * Frames.Size));
                Assert.Equal(Frames.PulseAt(flat, target + count - 1), paged.PulseAt(target + count - 1));
            },
            count: 50);
    }

    /// <summary>In bytes, of every array of numbers that an object holds.</summary>
    private static IEnumerable<int> ArraySizes(object? holder) => holder switch
    {
        null or string or ValueType => [],
        Array array when array.GetType().GetElementType()!.IsPrimitive => [Buffer.ByteLength(array)],
        IEnumerable items => items.Cast<object>().SelectMany(ArraySizes),
        _ => holder.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)
            .SelectMany(field => ArraySizes(field.GetValue(holder))),
    };

    private sealed class Playback(byte[] source) : IConverter
    {
        private int _next;

        public void Select(ConverterInput input) => throw new NotSupportedException();

        public void Record(byte[] frames, int count) => Continue(frames, 0, count);

        public void Continue(byte[] frames, int first, int count)
        {
            Array.Copy(source, _next, frames, first * Frames.Size, count * Frames.Size);
            _next += count * Frames.Size;
        }
    }
}
