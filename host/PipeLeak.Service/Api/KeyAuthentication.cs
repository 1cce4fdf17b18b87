using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Api;

/// <summary>Signs a request in by the API key or session token in its <c>Authorization: Bearer</c> header.</summary>
internal sealed class KeyAuthentication(
    ApiKeys keys,
    Sessions sessions,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logs,
    UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string SchemeName = "Bearer", KeyClaim = "key", SessionClaim = "session";

    /// <summary>Any key may read, and only an operator's may do more.</summary>
    public static AuthorizationPolicy Policy { get; } = new AuthorizationPolicyBuilder()
        .RequireAuthenticatedUser()
        .RequireAssertion(asked => asked.User.IsInRole(nameof(Role.Operator))
            || (asked.Resource is HttpContext http && HttpMethods.IsGet(http.Request.Method)))
        .Build();

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        Request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var text]
        && scheme.Equals(SchemeName, StringComparison.OrdinalIgnoreCase)
        && await HolderOfAsync(text) is { } holder
            ? AuthenticateResult.Success(new AuthenticationTicket(holder, SchemeName))
            : AuthenticateResult.NoResult();

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = SchemeName;
        return Problems.WriteAsync(
            Context, StatusCodes.Status401Unauthorized, "Send a valid API key as 'Authorization: Bearer KEY'.");
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Problems.WriteAsync(Context, StatusCodes.Status403Forbidden, "This needs an operator's key.");

    private async Task<ClaimsPrincipal?> HolderOfAsync(string secret) =>
        await keys.VerifyAsync(secret) is { } key ? Holder(key.Name, key.Role, key.Id, sessionId: null)
        : await sessions.VerifyAsync(secret) is { } own ? Holder(own.Name, own.Role, own.KeyId, own.Id)
        : null;

    /// <summary>A session counts as its key, so that more sessions buy no more requests.</summary>
    private static ClaimsPrincipal Holder(string name, Role role, string? keyId, string? sessionId)
    {
        (string Type, string? Value)[] claims =
        [
            (ClaimTypes.NameIdentifier, keyId ?? sessionId),
            (ClaimTypes.Name, name),
            (ClaimTypes.Role, role.ToString()),
            (KeyClaim, keyId),
            (SessionClaim, sessionId),
        ];
        return new(new ClaimsIdentity(
            from claim in claims where claim.Value is not null select new Claim(claim.Type, claim.Value), SchemeName));
    }
}
