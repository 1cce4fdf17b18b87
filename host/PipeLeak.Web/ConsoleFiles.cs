using System.Reflection;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace PipeLeak.Web;

/// <summary>Serves the console's files from this assembly. They are open; every datum comes from the API.</summary>
internal static class ConsoleFiles
{
    /// <param name="site">The web server.</param>
    /// <param name="tileOrigin">The one other origin that pages may load images from, if any.</param>
    public static void MapConsole(this IEndpointRouteBuilder site, string? tileOrigin)
    {
        string policy = $"default-src 'self'; img-src 'self' data: {tileOrigin}; media-src blob:; object-src 'none'; "
            + "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        Assembly assembly = typeof(ConsoleFiles).Assembly;
        foreach (string name in assembly.GetManifestResourceNames())
        {
            byte[] content = Read(assembly, name);
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(content), 0, 12)}\"");
            string path = name == "index.html" ? "/" : "/console/" + name.Replace('\\', '/');
            site.MapGet(path, (HttpResponse response) =>
            {
                response.Headers.ContentSecurityPolicy = policy;
                response.Headers.XContentTypeOptions = "nosniff";
                response.Headers.CacheControl = "no-cache";
                return TypedResults.Bytes(content, MediaType(name), entityTag: tag);
            }).ExcludeFromDescription().DisableRateLimiting();
        }
    }

    private static byte[] Read(Assembly assembly, string name)
    {
        using Stream stream = assembly.GetManifestResourceStream(name)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    private static string MediaType(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "application/octet-stream",
    };
}
