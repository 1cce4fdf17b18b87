using PipeLeak.Hydraulics.Checks;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Tests.Checks;

public class StaticHeadTests
{
    [Fact]
    public void FlowThatLoses_OnAHundredMetresOfHundredMillimetrePipe_FollowsDarcy()
    {
        // At 1 m/s, f (L/D) ρv²/2 = 0.02 × 1,000 × 499.1 Pa.
        var span = new PipeSpan(new Section(130, new Pipe(Material.Steel, new(0.11, 0.005), Fluid.Water)));
        Assert.Equal(Math.PI * 0.0025, StaticHead.FlowThatLoses(span, 30, 9982)!.Value, 1e-8);
    }
}
