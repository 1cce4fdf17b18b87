using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;

namespace PipeLeak.Cli.Tests;

public sealed class ServeCommandTests : IDisposable
{
    private readonly string _data = Directory.CreateTempSubdirectory("pipeleak-test-").FullName;

    public void Dispose() => Directory.Delete(_data, recursive: true);

    [Theory]
    [InlineData("--http-port", "70000", "--http-port must be")]
    [InlineData("--listen", "everywhere", "--listen must be")]
    [InlineData("--tls-cert", "chain.pem", "both --tls-cert and --tls-key")]
    [InlineData("--broker", "http://127.0.0.1", "--broker must be")]
    [InlineData("--broker", "mqtt://me:secret@127.0.0.1", "PIPELEAK_BROKER_PASSWORD")]
    public async Task Serve_BadFlag_IsRefused(string flag, string value, string cause) =>
        (await CommandRun.Of("serve", "--data", _data, flag, value)).AssertRefused(cause);

    [Theory]
    [InlineData("--http-port", "--mqtt-port")]
    [InlineData("--mqtt-port", "--http-port")]
    public async Task Serve_PortInUse_IsRefused(string taken, string free)
    {
        using var rival = new TcpListener(IPAddress.Loopback, 0);
        rival.Start();
        string port = $"{((IPEndPoint)rival.LocalEndpoint).Port}";
        (await CommandRun.Of("serve", "--data", _data, taken, port, free, "0")).AssertRefused("already in use");
    }

    [Fact]
    public async Task Serve_StartedTwice_ShowsOneKeyThatWorksAndIsNotStored()
    {
        string? key = null;
        for (int start = 0; start < 2; start++)
        {
            using var service = new Served(_data);
            string? shown = await service.ListenAsync();
            Assert.Equal(start == 0, shown is not null);
            service.Http.DefaultRequestHeaders.Authorization = new("Bearer", key ??= shown);
            Assert.Contains("first start", await service.Http.GetStringAsync("keys", service.Patience));
        }

        Assert.All(Directory.GetFiles(_data), file => Assert.DoesNotContain(key![^32..], File.ReadAllText(file)));
    }

    [Fact]
    public async Task Serve_InAnotherTimeZone_TakesATimeWithoutAnOffsetAsUtc()
    {
        using var service = new Served(_data);
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", await service.ListenAsync());
        var gas = new { gravity = 0.6, temperature = 288, compressibility = 0.9 };
        var calibration = new { from = "2026-01-01T00:00:00", until = "2026-01-01T08:00:00Z" };

        using HttpResponseMessage answer = await service.Http.PutAsJsonAsync(
            "gas-lines/trunk", new { length = 40_000, diameter = 0.5, gas, calibration }, service.Patience);

        Assert.Contains("2026-01-01T00:00:00+00:00", await answer.Content.ReadAsStringAsync(service.Patience));
    }

    [Fact]
    public async Task Key_Link_PrintsACodeThatIsNotStored()
    {
        (await CommandRun.Of("key", "link", "crew", "--data", _data, "--url", "host")).AssertRefused("--url");
        await CommandRun.Of("key", "add", "gis", "--data", _data);
        CommandRun run = await CommandRun.Of("key", "link", "crew", "--data", _data, "--url", "https://a.example/");
        Assert.Contains("https://a.example/#/sign-in?code=plc_", run.Output);
        string secret = run.Output.Trim()[^32..];
        Assert.All(Directory.GetFiles(_data), file => Assert.DoesNotContain(secret, File.ReadAllText(file)));
    }

    [Fact]
    public async Task Key_AddListRevoke_Agree()
    {
        (await CommandRun.Of("key", "list", "--data", _data)).AssertRefused("no database");
        CommandRun added = await CommandRun.Of("key", "add", "[gis]", "--data", _data, "--json");
        string id = added.Json.GetProperty("id").GetString()!;
        Assert.Matches($@"{id} .*read-only .*\[gis\]", (await CommandRun.Of("key", "list", "--data", _data)).Output);
        Assert.Equal(0, (await CommandRun.Of("key", "revoke", id, "--data", _data)).ExitCode);
        (await CommandRun.Of("key", "revoke", id, "--data", _data)).AssertRefused("no key");
    }

    /// <summary><c>pipeleak serve</c> in a process of its own, whose clock is nine hours ahead of UTC.</summary>
    private sealed class Served(string data) : IDisposable
    {
        private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "pipeleak.dll");

        private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));
        private readonly Process _process = Process.Start(
            new ProcessStartInfo("dotnet", [Program, "serve", "--data", data, "--http-port", "0", "--mqtt-port", "0"])
            {
                RedirectStandardOutput = true,
                Environment = { ["TZ"] = "Asia/Seoul" },
            })!;

        public HttpClient Http { get; } = new();

        public CancellationToken Patience => _patience.Token;

        /// <summary>Waits until it gives its address, and returns the key that it showed, if any.</summary>
        public async Task<string?> ListenAsync()
        {
            List<string> said = [];
            while (!said.Exists(word => word.StartsWith("http://127.0.0.1:", StringComparison.Ordinal)))
            {
                said.AddRange((await _process.StandardOutput.ReadLineAsync(Patience))!.Split(' '));
            }

            Http.BaseAddress = new Uri($"{said[^1]}/api/v1/");
            return said.Find(word => word.StartsWith("plk_", StringComparison.Ordinal));
        }

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
            Http.Dispose();
            _patience.Dispose();
        }
    }
}
