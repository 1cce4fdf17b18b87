using System.Reflection;
using System.Runtime.Loader;
using ScottPlot;
using SkiaSharp;

namespace PipeLeak.Cli.Plots;

/// <summary>Answers every request for a font with Inter, so that plots need no fonts on the machine.</summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Family = "Inter";

    private static readonly Lazy<Assembly> Package = new(() =>
        AssemblyLoadContext.Default.LoadFromStream(typeof(PlotFont).Assembly.GetManifestResourceStream("Inter.dll")!));

    private static readonly Lazy<PlotFont> Installed = new(() =>
    {
        var font = new PlotFont();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = Family;
        return font;
    });

    public static void Install() => _ = Installed.Value;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Load(bold ? "SemiBold" : "Regular");

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, weight > FontWeight.Normal, italic: false);

    // The package keeps its fonts in one resource: the index's size, a version, the index, then the files.
    private static SKTypeface Load(string style)
    {
        using Stream archive = Package.Value.GetManifestResourceStream("!AvaloniaResources")!;
        using var reader = new BinaryReader(archive);
        (int indexBytes, _, int files) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        for (int i = 0; i < files; i++)
        {
            (string path, int offset, int size) = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
            if (path.EndsWith($"/{Family}-{style}.ttf", StringComparison.Ordinal))
            {
                archive.Position = sizeof(int) + indexBytes + offset;
                using SKData data = SKData.CreateCopy(reader.ReadBytes(size));
                return SKTypeface.FromData(data);
            }
        }

        throw new InvalidOperationException($"The font package holds no {Family} {style}.");
    }
}
