using System.CommandLine;
using System.Globalization;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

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

        public int Whole(Option<string> option, int usual, int least, int most) => line.GetValue(option) switch
        {
            null => usual,
            string text when int.TryParse(text, CultureInfo.InvariantCulture, out int n) && n >= least && n <= most =>
                n,
            string text => throw new InputException(
                $"{option.Name} must be a whole number from {least} to {most}, not '{text}'."),
        };

        /// <summary>Values of either sign, between commas.</summary>
        public double[]? List(Option<string> option, Quantity kind) =>
            line.GetValue(option)?.Split(',').Select(text => kind.Parse(text, option.Name)).ToArray();
    }
}
