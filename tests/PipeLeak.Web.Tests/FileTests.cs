using System.Runtime.InteropServices;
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
        await AnalyseAsync(tab, Recording(Delay));
        Assert.Equal((span - (speed * Delay)) / 2, await tab.DigDistanceAsync(unit), tolerance: 0.25);
        await tab.AssertSoundAsync();
    }

    private static async Task AnalyseAsync(Tab tab, byte[] file)
    {
        await tab.Main.GetByText("Drop a file here").EvaluateAsync(
            """
            (zone, bytes) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), c => c.charCodeAt(0))], 'street.wav'));
              zone.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
            }
            """,
            Convert.ToBase64String(file));
        await tab.Button("Analyse").ClickAsync();
    }

    /// <summary>A hiss that reaches B so many seconds after A, under as much noise of each sensor's own.</summary>
    private static byte[] Recording(double delay)
    {
        const int Length = 10 * Rate;
        int lag = (int)Math.Round(delay * Rate);
        var random = new Random(1);
        int[] hiss = [.. Enumerable.Range(0, Length + lag).Select(_ => Noise())];
        short[] frames = [.. Enumerable.Range(0, Length).SelectMany(i => (short[])[Felt(i + lag), Felt(i)])];

        // The plain WAV header of 16-bit stereo PCM.
        int size = sizeof(short) * frames.Length;
        return
        [
            .. "RIFF"u8, .. Bytes(36 + size), .. "WAVEfmt "u8, .. Bytes(16), .. Bytes<short>(1, 2),
            .. Bytes(Rate, 4 * Rate), .. Bytes<short>(4, 16), .. "data"u8, .. Bytes(size), .. Bytes(frames),
        ];

        int Noise() => random.Next(6000) - random.Next(6000);

        short Felt(int index) => (short)(hiss[index] + Noise());
    }

    private static byte[] Bytes<T>(params T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
