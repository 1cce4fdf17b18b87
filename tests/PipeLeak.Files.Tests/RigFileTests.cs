using PipeLeak.Files.Models;
using PipeLeak.Hydraulics;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public class RigFileTests
{
    private const string Bench = """
        { // as a person would write it
          "Pipe": { "LENGTH": "300 ft", "diameter": 0.0272, "friction": 0.0244, "rating": "10 bar", },
          "reservoir": { "head": 23.5 },
          "generator": { "head": "3 bar", "distance_from_valve": 0.3, "branchLength": 2.1, "branchDiameter": 0.02 },
          "leaks": [{ "distanceFromValve": 72, "flow": "0.6 L/min" }],
        }
        """;

    [Fact]
    public void Read_CommentsUnitsAnyCaseAndBom_GivesSi()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, Bench, System.Text.Encoding.UTF8);
        Rig rig = RigFile.Read(path);
        File.Delete(path);

        Assert.Equal(91.44, rig.Pipe.Length, 1e-9);
        Assert.Equal(1e6, rig.Pipe.Rating);
        Assert.Equal(30.64, rig.Generator.Head, 0.01);
        Assert.Equal(1e-5, Assert.Single(rig.Leaks).Flow, 1e-15);
    }

    [Fact]
    public void ReadAny_NamesUsedInAnotherCase_AreTheDeclaredOnes()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, """
            { "junctions": [{ "name": "Tank", "head": 20 }, { "name": "end" }], "gauges": ["END"],
              "pipes": [{ "from": "tank", "to": "End", "length": 9, "diameter": 0.1, "friction": 0.02,
                          "material": "DI", "wall": "6mm" }] }
            """);
        var network = RigFile.ReadAny(path).Network;
        File.Delete(path);

        Assert.Equal(("Tank", "end", "end"), (network.Pipes[0].From, network.Pipes[0].To, network.Gauges[0]));
    }

    [Theory]
    [InlineData("LENGTH", "lenght", "pipe.lenght is not a field. Did you mean length?")]
    [InlineData("rating", "ratng", "pipe.ratng is not a field. Did you mean rating?")]
    [InlineData("rating", "colour", "pipe.colour is not a field. Choose from length,")]
    [InlineData("rating", "length", "pipe.length is given twice")]
    [InlineData("\"rating\"", "\"material\"", "pipe.material: There is no material")]
    [InlineData("\"head\": 23.5", "", "reservoir.head is missing")]
    [InlineData("0.0272", "27.2", "pipe.diameter must be from")]
    [InlineData("0.0272", "1e999", "pipe.diameter must be a finite number")]
    [InlineData("0.0272", "\"NaN\"", "pipe.diameter must be a length")]
    [InlineData("0.0272", "\"\\ud800\"", "pipe.diameter must be one line of text")]
    [InlineData("0.0244", "-1", "pipe.friction must be from")]
    [InlineData(": 72", ": 95", "leaks[0].distanceFromValve must be from 0 to under pipe.length")]
    [InlineData("\"3 bar\"", "23.5", "generator.head must differ")]
    [InlineData("23.5 }", "23.5 ]", "line 3 is not valid JSON")]
    [InlineData("23.5", "[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]", "depth")]
    [InlineData("\"leaks\"", "\"version\": 2, \"leaks\"", "version must be 1")]
    public void Parse_Mistake_NamesTheField(string good, string bad, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => RigFile.Parse(Bench.Replace(good, bad))).Message);
}
