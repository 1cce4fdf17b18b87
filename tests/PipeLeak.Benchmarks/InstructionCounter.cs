using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace PipeLeak.Benchmarks;

/// <summary>
/// Counts the IL instructions that the node's assemblies execute, which is what an interpreter spends its time on. It
/// loads copies with a counter in every basic block. A call into the runtime, such as Array.Copy, counts as one.
/// </summary>
internal sealed class InstructionCounter : AssemblyLoadContext
{
    private static readonly string[] Counted = ["PipeLeak.Node", "PipeLeak.Protocol"];

    public static void Report()
    {
        Assembly copy = new InstructionCounter().LoadFromAssemblyPath(typeof(SurveyCost).Assembly.Location);
        copy.GetType(typeof(SurveyCost).FullName!)!.GetMethod(nameof(SurveyCost.Print))!.Invoke(null, null);
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        string name = assemblyName.Name!, path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        if (!Counted.Contains(name))
        {
            // Whatever refers to the counted assemblies must get the copies.
            return name.StartsWith("PipeLeak.", StringComparison.Ordinal) ? LoadFromAssemblyPath(path) : null;
        }

        using ModuleDefinition module = ModuleDefinition.ReadModule(path);
        MethodReference add = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.Add)));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(m => m.HasBody))
        {
            Instrument(method.Body, add);
        }

        using var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return LoadFromStream(image);
    }

    private static void Instrument(Mono.Cecil.Cil.MethodBody body, MethodReference add)
    {
        body.SimplifyMacros();
        Instruction[] code = [.. body.Instructions];
        HashSet<Instruction> leaders = [code[0], .. code.SelectMany(Successors)];
        ILProcessor editor = body.GetILProcessor();
        for (int i = code.Length - 1, length = 1; i >= 0; i--, length++)
        {
            if (leaders.Contains(code[i]))
            {
                // The leader itself becomes the counter, so that branches and handlers need no retargeting.
                Instruction moved = Instruction.Create(OpCodes.Nop);
                (moved.OpCode, moved.Operand) = (code[i].OpCode, code[i].Operand);
                (code[i].OpCode, code[i].Operand) = (OpCodes.Ldc_I4, length);
                editor.InsertAfter(code[i], moved);
                editor.InsertAfter(code[i], Instruction.Create(OpCodes.Call, add));
                length = 0;
            }
        }
    }

    /// <summary>The instructions that start a basic block because of this one.</summary>
    private static IEnumerable<Instruction> Successors(Instruction instruction)
    {
        Instruction[] targets = instruction.Operand switch
        {
            Instruction target => [target],
            Instruction[] table => table,
            _ => [],
        };
        bool endsBlock = targets.Length > 0
            || instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw;
        return endsBlock && instruction.Next is { } next ? [.. targets, next] : targets;
    }
}
