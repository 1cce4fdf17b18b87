using PipeLeak.Pipes;

namespace PipeLeak.Service;

/// <summary>Where browsers fetch the map's background. The service itself never asks it for anything.</summary>
/// <param name="Url">A template with <c>{z}</c>, <c>{x}</c> and <c>{y}</c>.</param>
/// <param name="Attribution">The credit that the map shows, as plain text.</param>
internal sealed record TileServer(string Url, string Attribution)
{
    /// <exception cref="InputException">The template is not the address of tiles on one HTTP server.</exception>
    public static TileServer Parse(string template, string? attribution) =>
        Uri.TryCreate(template, UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http" or "https", UserInfo: "", HostNameType: UriHostNameType.Dns or UriHostNameType.IPv4 }
        && "zxy".All(part => template.Contains($"{{{part}}}", StringComparison.Ordinal))
            ? new TileServer(template, attribution ?? url.Host)
            : throw new InputException(
                "The tiles' address must be like https://host/{z}/{x}/{y}.png, with one host and no password.");

    /// <summary>As a content security policy names it.</summary>
    public string Origin()
    {
        var url = new Uri(Url);
        return $"{url.Scheme}://{url.IdnHost}:{url.Port}";
    }
}
