using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Cli.Demo.District;
using PipeLeak.Cli.Serve;
using PipeLeak.Service.Security;

namespace PipeLeak.Cli.Demo;

/// <summary>The demo's second half: the console on a virtual district, until the user stops it.</summary>
internal static class DemoConsole
{
    public static async Task ShowAsync(TextWriter output, int port, CancellationToken cancellation)
    {
        // Closing the terminal must clear up as Ctrl+C does.
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            stopping.Cancel();
        });

        await using VirtualDistrict district = await VirtualDistrict.StartAsync(port, stopping.Token);
        SignInCode code = await district.Services.GetRequiredService<Sessions>().IssueCodeAsync("demo", Role.Operator);
        output.WriteLine();
        output.WriteLine("The console now shows a virtual district. Its streets, nodes and leaks are all simulated.");
        SignInLink.Show(output, code, district.Address);
        output.WriteLine($"To sign in again, or for the API, use the key {district.Key}");
        output.WriteLine($"Changes to findings are published on {district.Broker}");
        output.WriteLine("Press Ctrl+C to stop. Nothing is kept.");
        await district.RunAsync(stopping.Token);
    }
}
