using System.Text.RegularExpressions;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>What utilities and their records call the table's materials.</summary>
internal static partial class MaterialWords
{
    // Codes with two meanings are left out: CIP is cast iron or cast in place, and SP steel or spun iron.
    private static readonly Dictionary<string, Material> Known = new (Material Material, string Words)[]
    {
        (Material.Steel, "steel st stl ms carbonsteel mildsteel 강관"),
        (Material.Stainless, "stainless stainlesssteel ss sts 스테인리스관"),
        (Material.CastIron, "castiron ci cas greyiron grayiron spuniron gg 주철관"),
        (Material.DuctileIron, "ductileiron ductile di dip dicl dci dcip ggg 덕타일주철관"),
        (Material.Copper, "copper cu cop 동관"),
        (Material.AsbestosCement, "asbestoscement ac acp"),
        (Material.Concrete, "concrete conc rc rcp"),
        (Material.Pvc, "pvc upvc pvcu pvc관"),
        (Material.Polyethylene, "pe polyethylene hdpe mdpe hppe pehd pe관"),
    }.SelectMany(row => row.Words.Split(' ').Select(word => (word, row.Material))).ToDictionary();

    /// <summary>The material that the whole text names, its grade aside, as in PE100 SDR11. Otherwise null.</summary>
    public static Material? Find(string? text) =>
        text is null ? null : Known.GetValueOrDefault(Grade().Replace(Names.Fold(text), ""));

    /// <exception cref="InputException">It is none of these. The message lists the table's names.</exception>
    public static Material Named(string text) => Find(text) ?? Material.Named(text);

    // Other digits are no grade: MS-04 is a zone, and 21st a street.
    [GeneratedRegex("(?<=pe|gg|ss|sts|pvc)[0-9]{2,3}(rc)?|(sdr|pn|sch|dn|k)[0-9]+")]
    private static partial Regex Grade();
}
