using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Playwright;
using PipeLeak.Service.Security;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

public sealed class FileTests(Stage stage)
{
    private const int Rate = 8000;

    [Theory]
    [InlineData(Screen.Phone, "m", 100, 1000)]
    [InlineData(Screen.Desktop, "ft", 300, 3000)]
    public async Task Drop_ARecording_GivesThePlaceThatItsDelayImplies(Screen screen, string unit, int span, int speed)
    {
        await using Tab tab = await stage.SignInAsync(screen, Role.Operator);
        if (unit == "ft")
        {
            await tab.Button("Metric").ClickAsync();
        }

        await tab.GoAsync("/files");

        // All frequencies of this recording travel at one speed, as in no material of the table.
        await tab.Page.GetByLabel("Material")
            .SelectOptionAsync(new SelectOptionValue { Label = "Other: give the speed" });
        await tab.Page.GetByLabel($"Length ({unit})").FillAsync($"{span}");
        await tab.Page.GetByLabel($"Wave speed ({unit}/s)").FillAsync($"{speed}");
        await tab.Page.GetByLabel("Speed ± (%)").FillAsync("1");
        await AnalyseAsync(tab, "A shopping list is no recording."u8.ToArray());
        await Expect(tab.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("street.wav");

        const double Delay = 0.04;
        await AnalyseAsync(tab, Wav(Frames(Delay)));
        Assert.Equal((span - (speed * Delay)) / 2, await tab.DigDistanceAsync(unit), tolerance: 0.25);
        await tab.AssertSoundAsync();
    }

    [Fact]
    public async Task Drop_ATableWithoutTimesOnANetworksPipe_AsksForTheRateAndThenLocates()
    {
        await using Tab tab = await stage.SignInAsync(Screen.Phone, Role.Operator);
        await tab.GoAsync("/files");
        await tab.Main.GetByText("Take the pipe from a network file").ClickAsync();
        await tab.Page.GetByLabel("EPANET or GeoJSON file").SetInputFilesAsync(new FilePayload
        {
            Name = "town.inp",
            MimeType = "text/plain",
            Buffer = "[JUNCTIONS]\nV1\nV2\n[PIPES]\n1 V1 V2 80 150 120 ;DI\n[OPTIONS]\nUnits LPS"u8.ToArray(),
        });
        await tab.Page.GetByLabel("Valve at A").FillAsync("V1");
        await tab.Page.GetByLabel("Valve at B").FillAsync("V2");
        await tab.Button("Take the pipe between them").ClickAsync();
        await Expect(tab.Page.GetByLabel("Length (m)")).ToHaveValueAsync("80");

        // A sound that reaches both sensors together lies mid-way at any wave speed.
        IEnumerable<string> rows = Frames(delay: 0).Chunk(2).Select(frame => $"0;{frame[0]};{frame[1]}\n");
        await AnalyseAsync(tab, Encoding.UTF8.GetBytes($"spare;A;B\n{string.Concat(rows)}"), "street.csv");
        await Expect(tab.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("give 'rate'");

        await tab.Main.GetByText("If a table can be read in two ways").ClickAsync();
        await tab.Page.GetByLabel("Rate (Hz)").FillAsync($"{Rate}");
        await tab.Main.GetByText("Channels and clocks").ClickAsync();
        await tab.Page.GetByLabel("Channels").FillAsync("2,3");
        await tab.Button("Analyse").ClickAsync();
        Assert.Equal(40, await tab.DigDistanceAsync("m"), tolerance: 0.25);
        await tab.AssertSoundAsync();
    }

    private static async Task AnalyseAsync(Tab tab, byte[] file, string name = "street.wav")
    {
        await tab.Main.GetByText("Drop a file here").EvaluateAsync(
            """
            (zone, [bytes, name]) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), c => c.charCodeAt(0))], name));
              zone.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
            }
            """,
            new[] { Convert.ToBase64String(file), name });
        await tab.Button("Analyse").ClickAsync();
    }

    /// <summary>A hiss that reaches B so many seconds after A, under as much noise of each sensor's own.</summary>
    private static short[] Frames(double delay)
    {
        const int Length = 10 * Rate;
        int lag = (int)Math.Round(delay * Rate);
        var random = new Random(1);
        int[] hiss = [.. Enumerable.Range(0, Length + lag).Select(_ => Noise())];
        return [.. Enumerable.Range(0, Length).SelectMany(i => (short[])[Felt(i + lag), Felt(i)])];

        int Noise() => random.Next(6000) - random.Next(6000);

        short Felt(int index) => (short)(hiss[index] + Noise());
    }

    /// <summary>The plain WAV of 16-bit stereo PCM.</summary>
    private static byte[] Wav(short[] frames)
    {
        int size = sizeof(short) * frames.Length;
        return
        [
            .. "RIFF"u8, .. Bytes(36 + size), .. "WAVEfmt "u8, .. Bytes(16), .. Bytes<short>(1, 2),
            .. Bytes(Rate, 4 * Rate), .. Bytes<short>(4, 16), .. "data"u8, .. Bytes(size), .. Bytes(frames),
        ];
    }

    private static byte[] Bytes<T>(params T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
