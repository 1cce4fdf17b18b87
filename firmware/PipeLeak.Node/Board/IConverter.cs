namespace PipeLeak.Node.Board;

/// <summary>The stereo I2S converter, with the sensor on its left input and the GPS pulse on its right.</summary>
internal interface IConverter
{
    /// <summary>Starts at once, and blocks until so many frames, laid out as in <see cref="Frames"/>, are in.</summary>
    void Record(byte[] frames, int count);
}
