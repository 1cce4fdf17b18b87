namespace PipeLeak.Protocol.Tests;

public class TopicsTests
{
    [Fact]
    public void Topics_AreAsDocumented()
    {
        Func<string, string>[] topics =
        [
            Topics.Survey, Topics.Block, Topics.Stored, Topics.Probe, Topics.Spectra, Topics.Capture, Topics.Pressure,
            Topics.Settings, Topics.Crew, Topics.Health,
        ];
        string[] names =
            ["survey", "block", "stored", "probe", "spectra", "capture", "pressure", "settings", "crew", "health"];

        Assert.Equal(names.Select(name => $"pipeleak/v1/Elm-St_4/{name}"), topics.Select(topic => topic("Elm-St_4")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("+")]
    [InlineData("#")]
    [InlineData("a/b")]
    [InlineData("$SYS")]
    [InlineData("a b")]
    [InlineData("a\0")]
    [InlineData("rué")]
    [InlineData("123456789012345678901234567890123")]
    public void Block_RefusesAnIdThatIsNotPlainText(string id) =>
        Assert.Throws<ArgumentException>(() => Topics.Block(id));

    [Theory]
    [InlineData("pipeleak/v1/a1/block", "a1")]
    [InlineData("pipeleak/v2/a1/block", null)]
    [InlineData("pipeleak/v1/+/block", null)]
    [InlineData("pipeleak/v1//block", null)]
    [InlineData("pipeleak/v1/a1", null)]
    [InlineData("", null)]
    public void NodeOf_ReadsOnlyOurTopics(string topic, string? node) => Assert.Equal(node, Topics.NodeOf(topic));
}
