using System.Security.Claims;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace PipeLeak.Service.Api;

/// <summary>Gives each key, and each address that has none, a bucket of requests. The excess is refused.</summary>
internal static class RateLimit
{
    private const int SecondsSaved = 10;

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
        all.OnRejected = async (refused, _) =>
        {
            refused.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems.WriteAsync(
                refused.HttpContext, StatusCodes.Status429TooManyRequests, $"The limit is {perSecond} a second.");
        };
    });

    private static string CallerOf(HttpContext http) =>
        http.User.FindFirstValue(ClaimTypes.NameIdentifier) ?? $"{http.Connection.RemoteIpAddress}";
}
