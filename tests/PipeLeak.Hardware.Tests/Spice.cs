using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace PipeLeak.Hardware.Tests;

internal static partial class Spice
{
    /// <summary>Runs a netlist in hardware/spice and returns what it measures. Skips without ngspice.</summary>
    public static Dictionary<string, double> Run(string netlist)
    {
        using Process process = Start(netlist);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // A measurement that fails leaves the exit code at 0.
        Assert.DoesNotContain("error", errors.Result, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(0, process.ExitCode);
        return Measurement().Matches(output)
            .ToDictionary(match => match.Groups[1].Value, match => Design.Number(match.Groups[2].Value));
    }

    private static Process Start(string netlist)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("ngspice", ["--batch", "--no-spiceinit", netlist])
            {
                WorkingDirectory = Design.PathOf("spice"),
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception)
        {
            Assert.Skip("ngspice is not on the PATH.");
            throw;
        }
    }

    [GeneratedRegex(@"^(\w+) *= *(\S+)", RegexOptions.Multiline)]
    private static partial Regex Measurement();
}
