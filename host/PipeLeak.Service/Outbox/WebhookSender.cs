using System.Security.Cryptography;
using System.Text;

namespace PipeLeak.Service.Outbox;

/// <summary>Posts events, signed as the Standard Webhooks specification lays down.</summary>
internal sealed class WebhookSender(TimeProvider time) : IDisposable
{
    private const string SecretPrefix = "whsec_";
    private const string SecretDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    // An event goes to the address that an operator gave, and nowhere else.
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        UseCookies = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    /// <summary>Base64 for 33 bytes. It has no '+', which JSON would show as an escape to whoever copies it.</summary>
    public static string NewSecret() => SecretPrefix + RandomNumberGenerator.GetString(SecretDigits, 44);

    /// <exception cref="HttpRequestException">The receiver did not answer with success.</exception>
    public async Task PostAsync(string url, string secret, Delivery delivery, CancellationToken cancellation)
    {
        string timestamp = $"{time.GetUtcNow().ToUnixTimeSeconds()}";
        byte[] signature = HMACSHA256.HashData(
            Convert.FromBase64String(secret[SecretPrefix.Length..]),
            Encoding.UTF8.GetBytes($"{delivery.EventId}.{timestamp}.{delivery.Body}"));
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(delivery.Body, Encoding.UTF8, "application/cloudevents+json"),
            Headers =
            {
                { "webhook-id", delivery.EventId },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
            },
        };

        // The answer's body is never read, so its size and pace do not matter.
        using HttpResponseMessage response =
            await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException($"The receiver answered {(int)response.StatusCode}.");
        }
    }

    public void Dispose() => _client.Dispose();
}
