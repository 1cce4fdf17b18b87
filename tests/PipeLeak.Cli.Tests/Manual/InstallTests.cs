using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;

namespace PipeLeak.Cli.Tests.Manual;

/// <summary>Follows the manual's ways to install, outside the checkout. Packing reuses the build under test.</summary>
public sealed partial class InstallTests(Recordings files) : IClassFixture<Recordings>
{
    private static readonly Assembly Tests = typeof(InstallTests).Assembly;

    private static readonly string[] AsBuilt =
    [
        "--no-build", "--disable-build-servers",
        "--configuration", Tests.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration,
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Tool_RunsTheDemoWithItsConsoleAndPlots()
    {
        string manual = ManualPage.Text("docs/install.md"), tool = files.PathOf("tool/pipeleak");
        Assert.Contains("dotnet pack host/PipeLeak.Cli -o packages\n", manual);
        Assert.Contains("dotnet tool install --global PipeLeak --source packages\n", manual);

        await PackAsync("Cli");
        await RunAsync("dotnet", "tool", "install", "--tool-path", "tool", "PipeLeak", "--source", "packages");
        await RunAsync(tool, "locate", "pair.wav", "--distance", "54", "--speed", "1250", "--plot", "survey.png");

        Assert.Equal("PNG"u8, File.ReadAllBytes(files.PathOf("survey.png")).AsSpan(1, 3));
        using Process demo = Start(tool, "demo", "--serve");
        try
        {
            string printed = "";
            while (!ConsoleLink().IsMatch(printed))
            {
                string? line = await demo.StandardOutput.ReadLineAsync(Cancellation);
                Assert.True(line is not null, $"The demo ended without a link: {printed}");
                printed += $"{line}\n";
            }

            using var browser = new HttpClient { BaseAddress = new Uri(ConsoleLink().Match(printed).Value) };
            Assert.Contains("\nDig ", printed);
            Assert.Contains("console/app.js", await browser.GetStringAsync("/", Cancellation));
            Assert.Contains("import ", await browser.GetStringAsync("/console/app.js", Cancellation));
        }
        finally
        {
            demo.Kill(entireProcessTree: true);
            await demo.WaitForExitAsync(Cancellation);
        }
    }

    [Fact]
    public async Task Libraries_ServeAProjectOfTheUsersOwn()
    {
        string[] libraries = ["Pipes", "Acoustics", "Hydraulics", "Gas"];
        Assert.Contains($"for name in {string.Join(' ', libraries)}; do", ManualPage.Text("docs/libraries.md"));
        foreach (string library in libraries)
        {
            await PackAsync(library);
        }

        Directory.CreateDirectory(files.PathOf("own"));
        File.WriteAllText(files.PathOf("own/own.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <OutputType>Exe</OutputType>
                <UseAppHost>false</UseAppHost>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>restored</RestorePackagesPath>
                <RestoreSources>{files.PathOf("packages")};{Metadata("NuGetPackageRoot")}</RestoreSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="PipeLeak.Acoustics;PipeLeak.Hydraulics;PipeLeak.Gas" Version="*" />
              </ItemGroup>
            </Project>
            """);
        File.WriteAllText(files.PathOf("own/Program.cs"), """
            using PipeLeak.Pipes;

            var silence = Signal.FromSamples(new float[40_000], 4000);
            System.Console.WriteLine(
                PipeLeak.Acoustics.Correlator.Locate(silence, silence, new PipeSpan(new Section(100, 1200))).Reason);
            System.Console.WriteLine(typeof(PipeLeak.Hydraulics.Rig).Name);
            System.Console.WriteLine(typeof(PipeLeak.Gas.Steady.GasLine).Name);
            """);

        string printed = await RunAsync("dotnet", "run", "--project", "own", "--disable-build-servers");

        Assert.EndsWith("Sensor A recorded nothing.\nRig\nGasLine\n", printed.ReplaceLineEndings("\n"));
    }

    private static string? Metadata(string key) =>
        Tests.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == key).Value;

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex ConsoleLink();

    private Task<string> PackAsync(string project) => RunAsync(
        ["dotnet", "pack", Path.Combine(ManualPage.Root, $"host/PipeLeak.{project}"), "-o", "packages", .. AsBuilt]);

    private Process Start(params string[] command) => Process.Start(new ProcessStartInfo(command[0], command[1..])
    {
        WorkingDirectory = files.PathOf(""),
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment =
        {
            // A demo that is killed leaves its scratch files behind.
            ["TMPDIR"] = files.PathOf(""),

            // The SDK would otherwise reach beyond loopback.
            ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "true",
            ["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true",
            ["NUGET_CERT_REVOCATION_MODE"] = "offline",
        },
    })!;

    private async Task<string> RunAsync(params string[] command)
    {
        using Process process = Start(command);
        string[] output = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(Cancellation), process.StandardError.ReadToEndAsync(Cancellation));
        await process.WaitForExitAsync(Cancellation);
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} failed: {string.Concat(output)}");
        return output[0];
    }
}
