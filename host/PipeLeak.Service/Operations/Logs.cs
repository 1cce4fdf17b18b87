using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace PipeLeak.Service.Operations;

/// <summary>Logs to standard error, a line for each event: as text, in the journal's form, or as JSON.</summary>
internal static class Logs
{
    private const string Timestamp = "yyyy-MM-ddTHH:mm:ss.fffZ";

    public static void AddLogs(this IServiceCollection services, bool json) => services.AddSystemd().AddLogging(logs =>
    {
        logs.AddFilter("Microsoft", LogLevel.Warning).AddFilter("System", LogLevel.Warning);
        logs.AddFilter(typeof(Api.KeyAuthentication).FullName, LogLevel.Warning);

        // The host would log a failed start with its stack, and the command says the same in one line.
        logs.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        logs.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (json)
        {
            logs.AddJsonConsole(form => (form.TimestampFormat, form.UseUtcTimestamp) = (Timestamp, true));
        }
        else if (!SystemdHelpers.IsSystemdService())
        {
            logs.AddSimpleConsole(form =>
                (form.TimestampFormat, form.UseUtcTimestamp, form.SingleLine) = ($"{Timestamp} ", true, true));
        }
    });
}
