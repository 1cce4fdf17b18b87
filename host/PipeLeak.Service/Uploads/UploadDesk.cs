using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;

namespace PipeLeak.Service.Uploads;

/// <summary>Takes in a few uploads at a time, so that they fill neither the disk nor the processors.</summary>
internal sealed class UploadDesk(IOptions<JsonOptions> json) : IDisposable
{
    public const int MostAtOnce = 2;
    private const int MostParts = 8;

    private readonly SemaphoreSlim _places = new(MostAtOnce);

    /// <summary>Large parts wait in temporary files, which the web server deletes when the request ends.</summary>
    public async Task<T> AnalyseAsync<T>(HttpRequest request, int mostMegabytes, Func<Upload, T> analyse)
    {
        if (!await _places.WaitAsync(TimeSpan.Zero))
        {
            throw new ProblemException(
                StatusCodes.Status429TooManyRequests, $"{MostAtOnce} files are being analysed. Try again in a minute.");
        }

        try
        {
            return analyse(new Upload(await ReadAsync(request, mostMegabytes), json.Value.SerializerOptions));
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();

    private static async Task<IFormCollection> ReadAsync(HttpRequest request, int mostMegabytes)
    {
        if (!request.HasFormContentType)
        {
            throw new ProblemException(StatusCodes.Status415UnsupportedMediaType, "Send multipart/form-data.");
        }

        long most = mostMegabytes * 1_000_000L;
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        try
        {
            return await request.ReadFormAsync(
                new FormOptions { MultipartBodyLengthLimit = most, ValueCountLimit = MostParts },
                request.HttpContext.RequestAborted);
        }
        catch (BadHttpRequestException bad) when (bad.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new ProblemException(
                bad.StatusCode, $"This takes up to {mostMegabytes} MB. Use the command line for a larger file.");
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new InputException($"The upload did not come whole: {failure.Message.Trim()}", failure);
        }
    }
}
