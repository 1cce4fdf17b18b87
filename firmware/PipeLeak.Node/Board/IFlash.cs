namespace PipeLeak.Node.Board;

/// <summary>One folder of the flash file system. No call throws. A power cut may leave a write half done.</summary>
internal interface IFlash
{
    /// <summary>The files' names, without the folder, in any order.</summary>
    string[] List();

    /// <summary>Null if the file is missing or unreadable.</summary>
    byte[]? Read(string name);

    /// <summary>Creates or replaces a file. False if it failed, as when flash is full.</summary>
    bool Write(string name, byte[] content);

    /// <summary>Does nothing if the file is missing.</summary>
    void Delete(string name);
}
