namespace PipeLeak.Node.Board;

/// <summary>The stereo I2S converter, with a sensor on its left input and the GPS pulse on its right.</summary>
internal interface IConverter
{
    /// <summary>Sets the switch and returns at once. The caller allows for the AC coupling to settle.</summary>
    void Select(ConverterInput input);

    /// <summary>Starts at once, and blocks until so many frames, laid out as in <see cref="Frames"/>, are in.</summary>
    void Record(byte[] frames, int count);

    /// <summary>
    /// Blocks until the frames that follow the last ones read are in, from frame <paramref name="first"/> of the
    /// buffer on. DMA holds them meanwhile, and loses whole blocks if the caller stays away too long.
    /// </summary>
    void Continue(byte[] frames, int first, int count);
}
