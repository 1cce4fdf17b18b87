using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Service.Api;

namespace PipeLeak.Service.Security;

/// <summary>Whom a sign-in code is for, and what they may do.</summary>
internal sealed record NewSignInCode(string Name, Role Role);

/// <summary>The console's own way in and out, and the operators' say in who is signed in.</summary>
internal static class SessionRoutes
{
    /// <summary><c>/console/session</c> serves the console's pages alone, and is no part of the API.</summary>
    public static void MapSignIn(this IEndpointRouteBuilder site)
    {
        RouteGroupBuilder own = site.MapGroup("/console/session").ExcludeFromDescription();
        own.MapPost("", SignInAsync).RequireRateLimiting(RateLimit.SignIn);
        own.MapGet("", Describe).RequireAuthorization();
        own.MapDelete("", SignOutAsync).RequireAuthorization();
    }

    public static void MapSessions(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("").WithTags("Sessions")
            .RequireAuthorization(policy => policy.RequireRole(nameof(Role.Operator)));
        all.MapPost("/sign-in-codes", IssueAsync).WithSummary("Make a code that signs one browser in to the console.");
        all.MapGet("/sessions", ListAsync).WithSummary("List who is signed in to the console.");
        all.MapDelete("/sessions/{id}", EndAsync).WithSummary("Sign somebody out.");
    }

    private static async Task<Visit> SignInAsync(Credential given, Sessions sessions, ServiceOptions options) =>
        await sessions.StartAsync(given.Secret) is var (session, token)
            ? new Visit(session.Id, session.Name, session.Role, options.Simulated, options.Tiles, token)
            : throw new ProblemException(
                StatusCodes.Status401Unauthorized,
                "This is no valid key or code. "
                + $"A sign-in link works once, within {Sessions.CodeLife.TotalMinutes} minutes.");

    private static Visit Describe(ClaimsPrincipal user, ServiceOptions options) => new(
        user.FindFirstValue(KeyAuthentication.SessionClaim),
        user.FindFirstValue(ClaimTypes.Name)!,
        Enum.Parse<Role>(user.FindFirstValue(ClaimTypes.Role)!),
        options.Simulated,
        options.Tiles);

    private static async Task<NoContent> SignOutAsync(ClaimsPrincipal user, Sessions sessions) =>
        await EndAsync(user.FindFirstValue(KeyAuthentication.SessionClaim) ?? "", sessions);

    private static async Task<Created<SignInCode>> IssueAsync(
        NewSignInCode wanted, ClaimsPrincipal user, Sessions sessions) => TypedResults.Created(
        (string?)null,
        await sessions.IssueCodeAsync(wanted.Name, wanted.Role, user.FindFirstValue(KeyAuthentication.KeyClaim)));

    private static Task<Page<Session>> ListAsync([AsParameters] PageRequest page, Sessions sessions) =>
        page.ReadAsync("", sessions.ListAsync, session => session.Id);

    private static async Task<NoContent> EndAsync(string id, Sessions sessions) =>
        await sessions.EndAsync(id) ? TypedResults.NoContent() : throw Problems.NotFound("There is no such session.");

    private sealed record Credential(string Secret);

    /// <summary>What the console needs to draw itself. Only the answer to a sign-in holds the token.</summary>
    private sealed record Visit(
        string? Id, string Name, Role Role, bool Simulated, TileServer? Tiles, string? Token = null);
}
