using System.Reflection;

[assembly: AssemblyTitle("PipeLeak node for the ESP32-S3")]
[assembly: AssemblyProduct("PipeLeak")]
[assembly: AssemblyVersion("0.1.0.0")]
