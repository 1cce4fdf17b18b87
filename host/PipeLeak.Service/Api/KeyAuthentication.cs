using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Api;

/// <summary>Signs a request in by the API key in its <c>Authorization: Bearer</c> header.</summary>
internal sealed class KeyAuthentication(
    ApiKeys keys, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string SchemeName = "Bearer";

    /// <summary>Any key may read, and only an operator's may do more.</summary>
    public static AuthorizationPolicy Policy { get; } = new AuthorizationPolicyBuilder()
        .RequireAuthenticatedUser()
        .RequireAssertion(asked => asked.User.IsInRole(nameof(Role.Operator))
            || (asked.Resource is HttpContext http && HttpMethods.IsGet(http.Request.Method)))
        .Build();

    public static ClaimsPrincipal HolderOf(ApiKey key, string scheme) => new(new ClaimsIdentity(
        [
            new Claim(ClaimTypes.NameIdentifier, key.Id),
            new Claim(ClaimTypes.Name, key.Name),
            new Claim(ClaimTypes.Role, key.Role.ToString()),
        ],
        scheme));

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        Request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var text]
        && scheme.Equals(SchemeName, StringComparison.OrdinalIgnoreCase)
        && await keys.VerifyAsync(text) is { } key
            ? AuthenticateResult.Success(new AuthenticationTicket(HolderOf(key, SchemeName), SchemeName))
            : AuthenticateResult.NoResult();

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = SchemeName;
        return Problems.WriteAsync(
            Context, StatusCodes.Status401Unauthorized, "Send a valid API key as 'Authorization: Bearer KEY'.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Problems.WriteAsync(Context, StatusCodes.Status403Forbidden, "This needs an operator's key.");
}
