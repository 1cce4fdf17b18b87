namespace PipeLeak.Cli.Tests.Manual;

/// <summary>The files that the manual expects its reader to have, besides recordings.</summary>
internal static class UsersFiles
{
    public static void WriteTo(string folder)
    {
        void Write(string name, params IEnumerable<string> lines)
        {
            string path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllLines(path, lines);
        }

        Write("rig.json", ManualPage.Text("examples/wave/ko-sharp-tight.json"));
        Write("town.inp", "[JUNCTIONS]", "V1", "V2", "[PIPES]", "1 V1 V2 177 6 120 ;DI");

        // One pipe stands in for the public network of this name.
        Write("GasLib40.net", "P,1,2,10000,0.5,0,0.00001");
        Write("GasLib40/training.ini", "T0 = 10", "Rs = 500", "tH = 600", "up = 60", "uq = 5", "ut = 0");
    }
}
