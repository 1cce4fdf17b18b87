using System.Text.Json;

namespace PipeLeak.Files;

/// <summary>How a user gives settings, so that a message can ask for one in their terms.</summary>
internal enum Prompt
{
    /// <summary>On the command line: <c>--time-unit</c>.</summary>
    Flag,

    /// <summary>In a request's JSON: <c>'timeUnit'</c>.</summary>
    Field,
}

internal static class Prompts
{
    public static string For(this Prompt prompt, string setting) => prompt == Prompt.Flag
        ? $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(setting)}"
        : $"'{setting}'";
}
