using System;

namespace PipeLeak.Node.SelfTest;

internal static class Program
{
    public static void Main()
    {
        try
        {
            Suite.Run(Console.WriteLine);
        }
        catch (Exception error)
        {
            // Left unhandled, it could end the interpreter without a word.
            Console.WriteLine("FAIL " + error);
        }
    }
}
