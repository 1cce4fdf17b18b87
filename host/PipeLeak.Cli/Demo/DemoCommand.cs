using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Locate;
using PipeLeak.Cli.Serve;
using PipeLeak.Files;
using PipeLeak.Files.Recordings;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Demo;

/// <summary><c>pipeleak demo</c>: the whole system, from sensor to finding, with no hardware.</summary>
internal sealed class DemoCommand : CommandWithExamples
{
    /// <summary>The shell's exit code for a command ended by Ctrl+C.</summary>
    private const int Interrupted = 130;

    private readonly Option<string> _scene =
        Flags.Text("--scene", "name", "survey, the default; bench, a pressure-wave shot; or gas, a watched gas line.");

    private readonly Option<string> _seed =
        Flags.Text("--seed", "number", "Draws the pipe, the leak and the nodes' crystals. Default: 1.");

    private readonly Option<string> _play = Flags.Text(
        "--play", "pair.wav", "Let the sensors feel this stereo file. Describe its pipe as for locate.");

    private readonly Option<bool> _serve =
        new("--serve") { Description = "Go on to show the console, even when not in a terminal." };

    private readonly Option<string> _httpPort =
        Flags.Text("--http-port", "port", "The console's port on loopback. Default: any free one.");

    private readonly RecordingOptions _recording = new();
    private readonly SpanOptions _span = new();
    private readonly Option<bool> _json = Flags.Json();

    public DemoCommand()
        : base(
            "demo",
            "Survey a simulated leak with virtual nodes. In a terminal, then show the console on a virtual district.",
            "demo",
            "demo --seed 7 --json",
            "demo --serve --http-port 8080",
            "demo --scene bench",
            "demo --scene gas",
            "demo --play pair.wav --distance 54 --speed 1250")
    {
        TimeToStop = TimeSpan.FromSeconds(15);
        Add(_scene);
        Add(_seed);
        Add(_serve);
        Add(_httpPort);
        Add(_play);
        _span.AddTo(this);
        _recording.AddTo(this);
        Add(_json);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult line, CancellationToken cancellation)
    {
        int? consolePort = ReadConsolePort(line);
        if (!line.Has(_play))
        {
            _recording.Forbid(line, "describes a recording, so it needs --play");
        }

        try
        {
            await (line.GetValue(_scene) switch
            {
                null or "survey" => SurveyAsync(line, cancellation),
                "bench" => ShootAsync(line, cancellation),
                "gas" => WatchGasAsync(line, cancellation),
                string name => throw new InputException($"--scene must be survey, bench or gas, not '{name}'."),
            });
            if (consolePort is { } port)
            {
                await DemoConsole.ShowAsync(line.Output, port, cancellation);
            }

            return 0;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            // Whatever was under way fails in its own manner, and none of it is news to who pressed Ctrl+C.
            return Interrupted;
        }
    }

    /// <summary>Null if the demo is to end with its result, as a script expects.</summary>
    private int? ReadConsolePort(ParseResult line)
    {
        int port = ListenOptions.Port(line, _httpPort, 0);
        if (line.GetValue(_json))
        {
            return line.GetValue(_serve) || line.Has(_httpPort)
                ? throw new InputException("--json exits after the survey, so it takes no --serve or --http-port.")
                : null;
        }

        bool inTerminal = line.Output == Console.Out && !Console.IsOutputRedirected && !Console.IsInputRedirected;
        bool isPlain = line.GetValue(_scene) is null or "survey" && line.GetValue(_play) is null;
        return line.GetValue(_serve) || (inTerminal && (isPlain || line.Has(_httpPort))) ? port : null;
    }

    private async Task SurveyAsync(ParseResult line, CancellationToken cancellation)
    {
        var random = new Random(ReadSeed(line));
        DemoScene scene = ReadScene(line, random);
        DemoOutcome outcome = await DemoRig.RunAsync(scene, random, line.Error, cancellation);
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(ToJson(outcome, scene));
        }
        else
        {
            Print(line.Output, outcome, scene);
        }
    }

    private async Task ShootAsync(ParseResult line, CancellationToken cancellation)
    {
        ForbidPipe(line, "bench");
        var bench = new BenchDemo(new Random(ReadSeed(line)));
        ShotResult result = await bench.RunAsync(line.Error, cancellation);
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(bench.ToJson(result));
        }
        else
        {
            bench.Print(line.Output, result);
        }
    }

    private async Task WatchGasAsync(ParseResult line, CancellationToken cancellation)
    {
        ForbidPipe(line, "gas");
        var gas = new GasDemo(new Random(ReadSeed(line)));
        GasOutcome outcome = await gas.RunAsync(cancellation);
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(gas.ToJson(outcome));
        }
        else
        {
            gas.Print(line.Output, outcome);
        }
    }

    private int ReadSeed(ParseResult line) => line.Whole(_seed, 1, 0, int.MaxValue);

    private void ForbidPipe(ParseResult line, string scene)
    {
        if (line.GetValue(_play) is not null || _span.AreGiven(line))
        {
            throw new InputException($"The {scene} scene has a pipe of its own, so it takes no other, and no --play.");
        }
    }

    private DemoScene ReadScene(ParseResult line, Random random)
    {
        if (line.GetValue(_play) is not { } path)
        {
            return _span.AreGiven(line)
                ? throw new InputException("The demo draws its own pipe from --seed. Describe one only with --play.")
                : DemoScene.Simulate(random);
        }

        using RecordingSet heard = _recording.Open(line, [path]);
        (PipeSpan span, IReadOnlyList<string> doubts) = _span.Read(line);
        line.Error.WriteWarnings(doubts);
        return DemoScene.Play(heard.Signals[0], heard.Signals[1], span);
    }

    private static JsonObject ToJson(DemoOutcome outcome, DemoScene scene)
    {
        JsonObject json = JsonSerializer.SerializeToNode(outcome.Result, Json.Options)!.AsObject();
        if (scene.LeakAt is { } leakAt)
        {
            json["simulated"] = new JsonObject { ["distanceFromA"] = leakAt };
        }

        json["uploadedBytesPerNode"] = outcome.UploadedBytesPerNode;
        return json;
    }

    private static void Print(TextWriter output, DemoOutcome outcome, DemoScene scene)
    {
        output.WriteLine(scene is { LeakAt: not null, Span.Sections: [{ Pipe: { } pipe }] }
            ? $"Simulated data: {scene.Span.Length:F0} m of {pipe.Material.Name} pipe, of exactly known wave speed."
            : "The sound is the file's. The nodes, their clocks and their GPS are simulated.");
        output.WriteLine($"Each node uploaded {outcome.UploadedBytesPerNode / 1e3:F1} kB.");
        output.WriteLine();
        SurveyPrinter.Write(output, outcome.Result, scene.Span);
        if (scene.LeakAt is not { } leakAt)
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"True position: {leakAt:F3} m from A, which only the simulator knew.");
        foreach (Leak leak in outcome.Result.Leaks)
        {
            output.WriteLine(
                $"Found:         {leak.DistanceFromA:F3} m from A, {Math.Abs(leak.DistanceFromA - leakAt):F3} m away.");
        }
    }
}
