using System.Data.Common;
using System.Globalization;
using Dapper;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PipeLeak.Acoustics;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Instance;

/// <summary>
/// Takes a data folder, a loopback broker's port and optionally a PostgreSQL connection string. It prints a line once
/// it listens. Its date stands still, but for one lease at each line of input, and it ends with its input.
/// </summary>
internal static class Program
{
    private static async Task Main(string[] args)
    {
        var time = new HeldTime();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider>(time).AddSingleton<ISurveyObserver, CompletionLog>().AddPipeLeak(
            new ServiceOptions(args[0])
            {
                Broker = new ExternalBroker("127.0.0.1", int.Parse(args[1], CultureInfo.InvariantCulture)),
                Postgres = args.ElementAtOrDefault(2),
            });
        using IHost host = builder.Build();
        await host.StartAsync();
        Console.WriteLine("listening");
        while (Console.ReadLine() is not null)
        {
            time.Now += SurveyStore.Lease;
        }

        await host.StopAsync();
    }

    private sealed class HeldTime : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = new(2026, 1, 1, 2, 0, 0, TimeSpan.Zero);

        public override DateTimeOffset GetUtcNow() => Now;
    }

    /// <summary>Writes to a table without a key, in which a result that was stored twice would show.</summary>
    private sealed class CompletionLog : ISurveyObserver
    {
        public Task SurveyCompletedAsync(SurveyKey survey, SurveyResult result, DbConnection connection) =>
            connection.ExecuteAsync("INSERT INTO completions VALUES (@SpanId, @StartSecond)", survey);
    }
}
