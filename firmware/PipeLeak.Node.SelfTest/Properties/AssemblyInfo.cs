using System.Reflection;

[assembly: AssemblyTitle("PipeLeak node self-test")]
[assembly: AssemblyProduct("PipeLeak")]
[assembly: AssemblyVersion("0.1.0.0")]
