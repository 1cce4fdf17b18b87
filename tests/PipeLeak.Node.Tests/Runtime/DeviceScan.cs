using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PipeLeak.Node.Tests.Runtime;

/// <summary>What C# compiles against CoreLibrary, and nanoCLR then refuses or gets wrong.</summary>
public enum Hazard
{
    Generics,
    RectangularArray,
    StackAllocation,
    DefaultInterfaceMethod,
    Pinning,

    /// <summary>The interpreter ignores <c>checked</c>, so the overflow would pass unseen.</summary>
    CheckedArithmetic,

    /// <summary>Large values come out wrong.</summary>
    FloatToString,
}

/// <summary>Finds each <see cref="Hazard"/> in compiled code, where those that the compiler adds show too.</summary>
internal static class DeviceScan
{
    public static IEnumerable<(Hazard Hazard, string Place)> Of(TypeDefinition type) =>
        InDeclaration(type).Select(hazard => (hazard, type.FullName))
            .Concat(type.Fields.SelectMany(field => In(field.FieldType), (field, hazard) => (hazard, field.FullName)))
            .Concat(type.Methods.SelectMany(InMethod, (method, hazard) => (hazard, method.FullName)))
            .Concat(type.NestedTypes.SelectMany(Of))
            .Distinct();

    private static IEnumerable<Hazard> InDeclaration(TypeDefinition type) =>
        type.Interfaces.Select(face => face.InterfaceType).Append(type.BaseType).Append(type).SelectMany(In);

    private static IEnumerable<Hazard> InMethod(MethodDefinition method)
    {
        if (!method.HasBody)
        {
            return InSignature(method);
        }

        return InSignature(method)
            .Concat(method.DeclaringType.IsInterface ? [Hazard.DefaultInterfaceMethod] : [])
            .Concat(method.Body.Variables.SelectMany(variable => In(variable.VariableType)))
            .Concat(method.Body.Instructions.SelectMany(InInstruction));
    }

    private static IEnumerable<Hazard> InSignature(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).SelectMany(In)
            .Concat(method.HasGenericParameters || method.IsGenericInstance ? [Hazard.Generics] : []);

    private static IEnumerable<Hazard> InInstruction(Instruction instruction) => instruction switch
    {
        { OpCode.Code: Code.Localloc } => [Hazard.StackAllocation],

        // The compiler emits these by itself for an array index of type long.
        { OpCode.Code: Code.Conv_Ovf_I or Code.Conv_Ovf_I_Un } => [],
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => [Hazard.CheckedArithmetic],
        { Operand: MethodReference { Name: "ToString", DeclaringType.FullName: "System.Single" } } =>
            [Hazard.FloatToString],
        { Operand: MethodReference method } => InSignature(method).Concat(In(method.DeclaringType)),
        { Operand: FieldReference field } => In(field.FieldType).Concat(In(field.DeclaringType)),
        { Operand: TypeReference type } => In(type),
        _ => [],
    };

    private static IEnumerable<Hazard> In(TypeReference? type) => type switch
    {
        GenericInstanceType or GenericParameter or { HasGenericParameters: true } => [Hazard.Generics],
        ArrayType { IsVector: false } => [Hazard.RectangularArray],
        PinnedType => [Hazard.Pinning],
        TypeSpecification wrapper => In(wrapper.ElementType),
        _ => [],
    };
}
