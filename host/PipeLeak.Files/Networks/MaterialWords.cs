using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>What utilities' records call the table's materials.</summary>
internal static class MaterialWords
{
    // Codes with two meanings are left out: CIP is cast iron or cast in place, and SP steel or spun iron.
    private static readonly Dictionary<string, Material> Known = new (Material Material, string Words)[]
    {
        (Material.Steel, "steel st stl ms carbonsteel mildsteel"),
        (Material.Stainless, "stainless stainlesssteel ss sts"),
        (Material.CastIron, "castiron ci cas greyiron grayiron spuniron gg"),
        (Material.DuctileIron, "ductileiron ductile di dip dicl dci dcip ggg"),
        (Material.Copper, "copper cu cop"),
        (Material.AsbestosCement, "asbestoscement ac acp"),
        (Material.Concrete, "concrete conc rc rcp"),
        (Material.Pvc, "pvc upvc pvcu"),
        (Material.Polyethylene, "pe polyethylene hdpe mdpe hppe pehd"),
    }.SelectMany(row => row.Words.Split(' ').Select(word => (word, row.Material))).ToDictionary();

    /// <summary>The material that the whole text names, digits aside, as in PE100. Otherwise null.</summary>
    public static Material? Find(string? text) =>
        text is null ? null : Known.GetValueOrDefault(string.Concat(Names.Fold(text).Where(char.IsLetter)));
}
