using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace PipeLeak.Service.Api;

/// <summary>What the OpenAPI document says beyond the routes' own types.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) => options
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "PipeLeak";
            document.Info.Description = "Quantities are SI. A read-only key can only GET.";
            document.AddComponent<IOpenApiSecurityScheme>(
                KeyAuthentication.SchemeName,
                new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            return Task.CompletedTask;
        })
        .AddSchemaTransformer((schema, value, _) =>
        {
            // The generator cannot see what the converter of times writes.
            Type? optional = Nullable.GetUnderlyingType(value.JsonTypeInfo.Type);
            if ((optional ?? value.JsonTypeInfo.Type) == typeof(DateTimeOffset))
            {
                schema.Type = optional is null ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
                schema.Format = "date-time";
            }

            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, route, _) =>
        {
            if (route.Description.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().Any())
            {
                operation.Security = [new() { [new(KeyAuthentication.SchemeName, route.Document)] = [] }];
                operation.Responses!["default"] = new OpenApiResponse
                {
                    Description = "Any other refusal. Its detail names the cause.",
                    Content = operation.Responses["400"].Content,
                };
            }

            return Task.CompletedTask;
        });
}
