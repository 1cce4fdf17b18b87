using System.CommandLine;
using PipeLeak.Files.Units;

namespace PipeLeak.Cli.Common;

/// <summary>What every command needs from its parsed line. Quantities come back in SI, or null when absent.</summary>
internal static class CommandLineExtensions
{
    extension(ParseResult line)
    {
        public TextWriter Output => line.InvocationConfiguration.Output;

        public TextWriter Error => line.InvocationConfiguration.Error;

        public bool Has(Option option) => line.GetResult(option) is { Implicit: false };

        public double? Signed(Option<string> option, Quantity kind) =>
            line.GetValue(option) is { } text ? kind.Parse(text, option.Name) : null;

        public double? Positive(Option<string> option, Quantity kind) =>
            line.GetValue(option) is { } text ? kind.ParsePositive(text, option.Name) : null;

        public double? NotNegative(Option<string> option, Quantity kind) =>
            line.GetValue(option) is { } text ? kind.ParseNotNegative(text, option.Name) : null;

        /// <summary>Values of either sign, between commas.</summary>
        public double[]? List(Option<string> option, Quantity kind) =>
            line.GetValue(option)?.Split(',').Select(text => kind.Parse(text, option.Name)).ToArray();
    }
}
