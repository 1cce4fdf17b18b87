using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Service.Api;

namespace PipeLeak.Service.Security;

/// <summary>What a new key is called, and what it may do.</summary>
internal sealed record NewKey(string Name, Role Role);

/// <summary><c>/api/v1/keys</c>, for operators only.</summary>
internal static class KeyRoutes
{
    public static void MapKeys(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder keys = api.MapGroup("/keys").WithTags("Keys")
            .RequireAuthorization(policy => policy.RequireRole(nameof(Role.Operator)));
        keys.MapGet("", ListAsync).WithSummary("List the API keys, without their secrets.");
        keys.MapPost("", AddAsync).WithSummary("Make an API key. Only this answer holds its secret.");
        keys.MapDelete("/{id}", RevokeAsync).WithSummary("Revoke an API key.");
    }

    private static Task<Page<ApiKey>> ListAsync([AsParameters] PageRequest page, ApiKeys keys) =>
        page.ReadAsync("", keys.ListAsync, key => key.Id);

    private static async Task<Created<IssuedKey>> AddAsync(NewKey key, ApiKeys keys) =>
        TypedResults.Created((string?)null, await keys.AddAsync(key.Name, key.Role));

    private static async Task<NoContent> RevokeAsync(string id, ApiKeys keys) =>
        await keys.RevokeAsync(id) ? TypedResults.NoContent() : throw Problems.NotFound($"There is no key '{id}'.");
}
