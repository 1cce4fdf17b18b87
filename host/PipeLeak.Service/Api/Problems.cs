using System.Data.Common;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MQTTnet.Exceptions;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Api;

/// <summary>A request that is refused with a status of its own. The message is for the caller.</summary>
internal sealed class ProblemException(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>Turns every failure into problem details (RFC 9457). An <see cref="InputException"/> is a 400.</summary>
internal static partial class Problems
{
    /// <summary>The SQL state with which PostgreSQL refuses a NUL in text.</summary>
    private const string NotInRepertoire = "22021";

    /// <summary>Throw this for a 404.</summary>
    public static ProblemException NotFound(string detail) => new(StatusCodes.Status404NotFound, detail);

    /// <summary>Throw this for a 409.</summary>
    public static ProblemException Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    public static Task WriteAsync(HttpContext http, int status, string? detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(http);

    /// <summary>Gives a body to a refusal by the router, which has none.</summary>
    public static Task ExplainStatusAsync(HttpContext http) =>
        WriteAsync(http, http.Response.StatusCode, http.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => "There is no such route. /openapi/v1.json lists them.",
            StatusCodes.Status405MethodNotAllowed => $"This route takes {http.Response.Headers.Allow}.",
            StatusCodes.Status415UnsupportedMediaType =>
                "Send 'Content-Type: application/json', or multipart/form-data with files.",
            _ => null,
        });

    /// <summary>The middleware that answers for whatever fails further in.</summary>
    public static async Task CatchAsync(HttpContext http, RequestDelegate next)
    {
        try
        {
            await next(http);
        }
        catch (Exception failure) when (!http.Response.HasStarted && !http.RequestAborted.IsCancellationRequested)
        {
            (int status, string detail) = Explain(failure, http);
            if (status >= StatusCodes.Status500InternalServerError)
            {
                RequestFailed(http.RequestServices.GetRequiredService<ILogger<ProblemException>>(), failure, status);
            }

            http.Response.Clear();
            await WriteAsync(http, status, detail);
        }
    }

    private static (int Status, string Detail) Explain(Exception failure, HttpContext http) => failure switch
    {
        ProblemException problem => (problem.Status, problem.Message),
        InputException => (StatusCodes.Status400BadRequest, failure.Message),
        BadHttpRequestException { InnerException: JsonException json } bad =>
            (bad.StatusCode, Explain(json, BodyOf(http))),
        BadHttpRequestException bad => (bad.StatusCode, ExplainBinding(bad.Message)),
        DbException { SqlState: NotInRepertoire } => (StatusCodes.Status400BadRequest, "Text cannot hold a NUL."),
        DbException => (StatusCodes.Status503ServiceUnavailable, "The database failed. Try again later."),
        MqttCommunicationException => (StatusCodes.Status503ServiceUnavailable, "The broker failed. Try again later."),
        _ => (StatusCodes.Status500InternalServerError, "The service failed. Its log has the cause."),
    };

    /// <summary>The serialiser's own words, less the names of our classes, which mean nothing to a caller.</summary>
    public static string Explain(JsonException failure, Type? body = null)
    {
        string cause = failure.Message.Split(" Path: ")[0] switch
        {
            var text when text.Contains("could not be mapped", StringComparison.Ordinal) => "there is no such field.",
            var text when text.Contains("could not be converted", StringComparison.Ordinal) =>
                failure.InnerException is JsonException syntax
                    ? syntax.Message
                    : $"the field cannot take this value.{Choices(body, failure.Path)}",
            var text when text.Contains("allow null", StringComparison.Ordinal) => "the field cannot be null.",
            var text when text.Split("required properties including: ") is [_, string names] => $"it lacks {names}",
            var text => TypeName().Replace(text, ""),
        };
        return $"The JSON is wrong at {failure.Path ?? "$"}: {cause}";
    }

    private static Type? BodyOf(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType;

    /// <summary>Lists the words that a body's own field takes, if it takes only some.</summary>
    private static string Choices(Type? body, string? path) =>
        body?.GetProperties()
            .FirstOrDefault(field => $"$.{field.Name}".Equals(path, StringComparison.OrdinalIgnoreCase))
            is { PropertyType: { IsEnum: true } words }
            ? $" It takes {string.Join(", ", Enum.GetValues(words).Cast<Enum>().Select(StrictJson.Word))}."
            : "";

    /// <summary>The framework's words are for whoever wrote the route.</summary>
    private static string ExplainBinding(string message) => BadParameter().Match(message) switch
    {
        { Success: true, Groups: [_, var name, var value] } =>
            $"'{JsonNamingPolicy.CamelCase.ConvertName(name.Value)}' cannot be '{value}'.",
        _ when message.Contains("no body was provided", StringComparison.Ordinal) => "This route needs a JSON body.",
        _ => message,
    };

    [GeneratedRegex(" (for|on) type '[^']*'")]
    private static partial Regex TypeName();

    [GeneratedRegex(@"^Failed to bind parameter ""\S+ (\w+)"" from ""(.*)""")]
    private static partial Regex BadParameter();

    [LoggerMessage(LogLevel.Error, "A request failed with status {Status}.")]
    private static partial void RequestFailed(ILogger log, Exception failure, int status);
}
