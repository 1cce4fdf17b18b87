namespace PipeLeak.Service;

/// <summary>Where the service keeps its data and listens.</summary>
/// <param name="DataFolder">Holds the database. It is made if it is missing.</param>
/// <param name="MqttPort">The broker's port on loopback. Zero takes any free one.</param>
internal sealed record ServiceOptions(string DataFolder, int MqttPort = 0);
