using PipeLeak.Pipes;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests;

public sealed class SpanStoreTests : IAsyncDisposable
{
    private readonly BareService _service = new();

    private SpanStore Spans => _service.Get<SpanStore>();

    public ValueTask DisposeAsync() => _service.DisposeAsync();

    [Fact]
    public async Task Get_AfterARestart_HasTheSamePhysics()
    {
        const string Id = "King's Road; \"north\"";
        var steel = new Section(60, new Pipe(Material.Steel, new PipeSize(0.114, 0.006), Fluid.NaturalGas))
        {
            FlowVelocity = 4,
        };
        var repair = new Section(12, 400) { LengthTolerance = 0.5, SpeedTolerance = 0.1 };
        await Spans.AddAsync(new WatchedSpan(Id, "a", "b", new PipeSpan(steel, repair)));
        await _service.ReopenAsync();

        IReadOnlyList<Section> sections = (await _service.Get<SpanEditor>().GetAsync(Id)).Pipe.Sections;

        Assert.Equal([steel with { Pipe = null }, repair], sections.Select(section => section with { Pipe = null }));
        Assert.Equal(steel.SpeedAt(3000), sections[0].SpeedAt(3000));
        Assert.Equal(Fluid.NaturalGas, sections[0].Pipe?.Fluid);
    }

    [Theory]
    [InlineData("a-b", "c", "d", "already a span")]
    [InlineData("new", "c", "c", "needs two nodes")]
    [InlineData("new", "c", "d/#", "is no node id")]
    public async Task Add_BadInput_NamesTheCause(string id, string nodeA, string nodeB, string cause)
    {
        await Spans.AddAsync(Recorded.Span);

        InputException refusal = await Assert.ThrowsAsync<InputException>(
            () => Spans.AddAsync(new WatchedSpan(id, nodeA, nodeB, Recorded.Span.Pipe)));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Open_DatabaseOfANewerVersion_IsRefused()
    {
        await _service.ExecuteAsync("INSERT INTO migrations (version) VALUES (999)");
        await _service.ReopenAsync();

        Assert.Contains("version 999", Assert.Throws<InputException>(() => Spans).Message, StringComparison.Ordinal);
    }
}
