using System;
using System.Diagnostics;
using System.IO;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>A folder on the internal drive. The file system throws several types, so every one is caught.</summary>
internal sealed class FlashFolder : IFlash
{
    private readonly string _folder;

    public FlashFolder(string name) => _folder = @"I:\" + name;

    public string[] List()
    {
        try
        {
            string[] files = Directory.Exists(_folder) ? Directory.GetFiles(_folder) : new string[0];
            for (int index = 0; index < files.Length; index++)
            {
                files[index] = Path.GetFileName(files[index]);
            }

            return files;
        }
        catch (Exception error)
        {
            Debug.WriteLine("Cannot list " + _folder + ": " + error.Message);
            return new string[0];
        }
    }

    public byte[]? Read(string name)
    {
        try
        {
            return File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : null;
        }
        catch (Exception error)
        {
            Debug.WriteLine("Cannot read " + name + ": " + error.Message);
            return null;
        }
    }

    public bool Write(string name, byte[] content)
    {
        try
        {
            if (!Directory.Exists(_folder))
            {
                Directory.CreateDirectory(_folder);
            }

            using FileStream file = File.Create(PathOf(name));
            file.Write(content, 0, content.Length);
            return file.Length == content.Length;
        }
        catch (Exception error)
        {
            Debug.WriteLine("Cannot write " + name + ": " + error.Message);
            return false;
        }
    }

    public void Delete(string name)
    {
        try
        {
            if (File.Exists(PathOf(name)))
            {
                File.Delete(PathOf(name));
            }
        }
        catch (Exception error)
        {
            Debug.WriteLine("Cannot delete " + name + ": " + error.Message);
        }
    }

    private string PathOf(string name) => _folder + @"\" + name;
}
