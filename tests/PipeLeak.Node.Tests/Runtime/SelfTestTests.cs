using PipeLeak.Node.SelfTest;

namespace PipeLeak.Node.Tests.Runtime;

public class SelfTestTests(ITestOutputHelper output)
{
    [Fact]
    public void Suite_PassesOnDotNet()
    {
        List<string> lines = [];

        Suite.Run(lines.Add);

        lines.ForEach(output.WriteLine);
        Assert.Matches("^[1-9][0-9]* passed, 0 failed$", lines[^1]);
    }

    [Theory]
    [InlineData(-0.52, "PASS gain: -0.5200, expected -0.5000 +/- 0.0300", "1 passed, 0 failed")]
    [InlineData(-0.54, "FAIL gain: -0.5400, expected -0.5000 +/- 0.0300", "0 passed, 1 failed")]
    [InlineData(double.NaN, "FAIL gain: NaN, expected -0.5000 +/- 0.0300", "0 passed, 1 failed")]
    public void Report_JudgesAValueByItsTolerance(double value, string line, string total)
    {
        List<string> lines = [];
        var report = new Report(lines.Add);

        report.Expect("gain", value, -0.5, 0.03);
        report.Conclude();

        Assert.Equal([line, total], lines);
    }
}
