using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Service.Security;

namespace PipeLeak.Cli.Serve;

/// <summary>Prints the one-time links that sign a browser in to the console.</summary>
internal static class SignInLink
{
    /// <summary>Gives an operator's link to whoever is at the terminal, and none to a log that others read.</summary>
    public static async Task OfferAsync(WebApplication service, TextWriter output)
    {
        if (output != Console.Out || Console.IsOutputRedirected)
        {
            output.WriteLine("The console is at the same address. 'pipeleak key link' makes a link that signs in.");
            return;
        }

        var site = new UriBuilder(service.Urls.Single());
        site.Host = site.Host is "0.0.0.0" or "[::]" ? "localhost" : site.Host;
        Sessions sessions = service.Services.GetRequiredService<Sessions>();
        Show(output, await sessions.IssueCodeAsync("terminal", Role.Operator), site.Uri.AbsoluteUri);
    }

    public static void Show(TextWriter output, SignInCode code, string site)
    {
        output.WriteLine($"Sign in to the console, once, within {Sessions.CodeLife.TotalMinutes} minutes:");
        output.WriteLine($"  {code.LinkAt(site)}");
    }
}
