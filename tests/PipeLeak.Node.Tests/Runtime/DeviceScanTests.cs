using Mono.Cecil;

namespace PipeLeak.Node.Tests.Runtime;

public class DeviceScanTests
{
    private static readonly string DeviceAssembly =
        Path.Combine(AppContext.BaseDirectory, "PipeLeak.Node.CoreLibrary.dll");

    [Fact]
    public void DeviceAssembly_HasNothingThatFailsOnNanoClr()
    {
        using var module = ModuleDefinition.ReadModule(DeviceAssembly);

        string[] hazards = [.. module.Types.SelectMany(DeviceScan.Of).Select(hit => $"{hit.Hazard} in {hit.Place}")];

        Assert.Contains(module.Types, type => type.Name == nameof(LeakNode));
        Assert.True(hazards.Length == 0, string.Join('\n', hazards));
    }

    [Fact]
    public void DeviceAssembly_NeedsOnlyCoreLibrary()
    {
        using var module = ModuleDefinition.ReadModule(DeviceAssembly);

        AssemblyNameReference reference = Assert.Single(module.AssemblyReferences);

        Assert.Equal(("mscorlib", 1), (reference.Name, reference.Version.Major));
    }

    [Theory]
    [InlineData(typeof(HazardSamples.GenericType<>), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.GenericBase), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.IGenericInterface), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.GenericField), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.GenericMethod), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.GenericCall), Hazard.Generics)]
    [InlineData(typeof(HazardSamples.RectangularArray), Hazard.RectangularArray)]
    [InlineData(typeof(HazardSamples.StackAllocation), Hazard.StackAllocation)]
    [InlineData(typeof(HazardSamples.IDefaultMethod), Hazard.DefaultInterfaceMethod)]
    [InlineData(typeof(HazardSamples.Pinning), Hazard.Pinning)]
    [InlineData(typeof(HazardSamples.CheckedArithmetic), Hazard.CheckedArithmetic)]
    [InlineData(typeof(HazardSamples.FloatToString), Hazard.FloatToString)]
    public void Scan_FindsTheHazardOfASample(Type sample, Hazard expected) => Assert.Equal([expected], Scan(sample));

    [Fact]
    public void Scan_PassesLambdasJaggedArraysAndLongIndexes() => Assert.Empty(Scan(typeof(HazardSamples.Harmless)));

    [Fact]
    public void Scan_ReachesNestedTypes() => Assert.Equal(Enum.GetValues<Hazard>(), Scan(typeof(HazardSamples)));

    private static Hazard[] Scan(Type sample)
    {
        using var module = ModuleDefinition.ReadModule(sample.Assembly.Location);
        var type = (TypeDefinition)module.LookupToken(sample.MetadataToken);
        return [.. DeviceScan.Of(type).Select(hit => hit.Hazard).Distinct().Order()];
    }
}
