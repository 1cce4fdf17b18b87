using ScottPlot;
using SkiaSharp;

namespace PipeLeak.Cli.Plots;

/// <summary>Panels stacked in one picture, in the style that all of PipeLeak's plots share.</summary>
internal sealed class Figure : IDisposable
{
    private const int Width = 1100, PanelHeight = 320;

    private readonly List<Plot> _panels = [];

    public Figure() => PlotFont.Install();

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    public static Color Blue => Color.FromHex("#0072B2");

    public static Color Orange => Color.FromHex("#E69F00");

    public static Color Green => Color.FromHex("#009E73");

    public static Color Red => Color.FromHex("#D55E00");

    public static Color Grey => Color.FromHex("#666666");

    public static void AddCurve(
        Plot panel, IEnumerable<double> xs, IEnumerable<double> ys, Color colour, string legend = "")
    {
        Coordinates[] points = [.. xs.Zip(ys, (x, y) => new Coordinates(x, y)).Where(point => point.AreReal)];
        var curve = panel.Add.ScatterLine(points, colour);
        curve.LineWidth = 1.5f;
        curve.LegendText = legend;
    }

    public static void AddShade(Plot panel, double from, double to, Color colour, string legend = "")
    {
        var shade = panel.Add.HorizontalSpan(from, to, colour.WithAlpha(0.15));
        shade.LineWidth = 0;
        shade.LegendText = legend;
    }

    public static void AddMarker(Plot panel, double x, Color colour, LinePattern pattern, string legend = "") =>
        panel.Add.VerticalLine(x, 1.5f, colour, pattern).LegendText = legend;

    public Plot AddPanel(string title, string xLabel, string yLabel)
    {
        var panel = new Plot();
        panel.Title(title, 17);
        panel.XLabel(xLabel, 14);
        panel.YLabel(yLabel, 14);
        panel.Axes.Bottom.Label.Bold = panel.Axes.Left.Label.Bold = false;
        panel.Layout.Fixed(new PixelPadding(left: 80, right: 30, bottom: 60, top: 45));
        panel.Legend.Alignment = Alignment.UpperRight;
        panel.Legend.Orientation = Orientation.Horizontal;
        panel.Legend.TightHorizontalWrapping = true;
        panel.Legend.ShadowColor = Colors.Transparent;
        panel.Legend.OutlineWidth = 0;
        _panels.Add(panel);
        return panel;
    }

    /// <summary>Writes SVG or PNG, as the path's extension says.</summary>
    public void Save(string path)
    {
        int height = PanelHeight * _panels.Count;
        using FileStream file = File.Create(path);
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            using SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, height), file);
            Draw(canvas);
            return;
        }

        using SKSurface surface = SKSurface.Create(new SKImageInfo(Width, height));
        Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode();
        png.SaveTo(file);
    }

    public void Dispose() => _panels.ForEach(panel => panel.Dispose());

    private void Draw(SKCanvas canvas)
    {
        for (int i = 0; i < _panels.Count; i++)
        {
            _panels[i].RenderManager.ClearCanvasBeforeEachRender = false;
            _panels[i].Render(canvas, new PixelRect(0, Width, bottom: (i + 1) * PanelHeight, top: i * PanelHeight));
        }
    }
}
