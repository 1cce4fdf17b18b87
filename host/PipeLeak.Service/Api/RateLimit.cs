using System.Security.Claims;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace PipeLeak.Service.Api;

/// <summary>Gives each key, and each address that has none, a bucket of requests. The excess is refused.</summary>
internal static class RateLimit
{
    /// <summary>Names the tighter limit on signing in: one a second from each address.</summary>
    public const string SignIn = "sign-in";

    public const int SignInsSaved = 30;

    private const int SecondsSaved = 10;

    private static readonly TokenBucketRateLimiterOptions SignIns =
        new() { TokenLimit = SignInsSaved, TokensPerPeriod = 1, ReplenishmentPeriod = TimeSpan.FromSeconds(1) };

    public static void AddRateLimit(this IServiceCollection services, int perSecond) => services.AddRateLimiter(all =>
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = SecondsSaved * perSecond,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        all.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(
            http => RateLimitPartition.GetTokenBucketLimiter(CallerOf(http), _ => bucket));
        all.AddPolicy(SignIn, http => RateLimitPartition.GetTokenBucketLimiter(AddressOf(http), _ => SignIns));
        all.OnRejected = async (refused, _) =>
        {
            refused.HttpContext.Response.Headers.RetryAfter = "1";
            string detail = refused.HttpContext.GetEndpoint()?.Metadata.GetMetadata<EnableRateLimitingAttribute>()
                is { PolicyName: SignIn }
                ? "There were too many sign-ins from this address. Wait a moment."
                : $"The limit is {perSecond} a second.";
            await Problems.WriteAsync(refused.HttpContext, StatusCodes.Status429TooManyRequests, detail);
        };
    });

    private static string CallerOf(HttpContext http) =>
        http.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? AddressOf(http);

    private static string AddressOf(HttpContext http) => $"{http.Connection.RemoteIpAddress}";
}
