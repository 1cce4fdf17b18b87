using Microsoft.Extensions.Time.Testing;

namespace PipeLeak.Service.Tests;

public sealed class OutageLogTests
{
    [Fact]
    public void IsNews_OneCauseEverySecond_IsSoEachMinuteAndAnotherAtOnce()
    {
        var time = new FakeTimeProvider();
        var outage = new Outage(time);
        List<int> told = [];
        for (int second = 0; second < 150; second++, time.Advance(TimeSpan.FromSeconds(1)))
        {
            if (outage.IsNews(new IOException(second < 130 ? "down" : "full")))
            {
                told.Add(second);
            }
        }

        Assert.Equal([0, 60, 120, 130], told);
    }
}
