using System.Collections;
using PipeLeak.Node.Board;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Storage;

/// <summary>
/// The records that the host has not confirmed, oldest first. When flash is full the oldest is dropped, because a
/// leak that it heard is still there to hear tonight, and both nodes of a span then keep the same nights.
/// </summary>
internal sealed class Backlog : IOutbox
{
    /// <summary>Of a file system of 2 MB or more. The rest keeps the journal and the settings writable.</summary>
    public const int Quota = 1_750_000;

    /// <summary>A file takes whole erase blocks.</summary>
    private const int EraseBlock = 4096;

    private readonly IFlash _flash;
    private readonly Journal _journal;
    private readonly ArrayList _records = new();
    private KeptRecord? _open;

    /// <summary>Finds the whole records in flash, and clears away what a power cut left.</summary>
    public Backlog(IFlash flash, Journal journal)
    {
        _flash = flash;
        _journal = journal;
        string[] names = flash.List();
        foreach (string name in names)
        {
            if (name[0] == KeptRecord.Prefix && name == StemOf(name) + KeptRecord.ManifestSuffix
                && KeptRecord.Decode(flash.Read(name) ?? new byte[0]) is { } record
                && flash.Read(record.FileOf(0)) != null)
            {
                Insert(record);
            }
        }

        foreach (string name in names)
        {
            if (name[0] == KeptRecord.Prefix && !Holds(StemOf(name)))
            {
                // A record's first file is the first written and the first deleted, so it marks one that was lost.
                _journal.RecordsDropped += name == StemOf(name) + ".0" ? 1 : 0;
                flash.Delete(name);
            }
        }
    }

    public int Count => _records.Count;

    public KeptRecord this[int index] => (KeptRecord)_records[index]!;

    /// <summary>Starts a record, which takes what is added until <see cref="Close"/>.</summary>
    public void Open(long start)
    {
        Release(start);
        _open = new KeptRecord(start) { Size = EraseBlock };
    }

    public void Add(string topic, byte[] message)
    {
        if (_open is not { } record)
        {
            return;
        }

        record.Leaves.Add(topic.Substring(topic.LastIndexOf('/') + 1));
        record.Size += (message.Length + EraseBlock - 1) / EraseBlock * EraseBlock;
        while (Count > 0 && Size() + record.Size > Quota)
        {
            Drop(this[0]);
        }

        Write(record, record.FileOf(record.Leaves.Count - 1), message);
    }

    /// <summary>Commits the open record. False if flash would not take it.</summary>
    public bool Close()
    {
        if (_open is not { } record || !Write(record, record.Stem + KeptRecord.ManifestSuffix, record.Encode()))
        {
            return false;
        }

        Insert(record);
        _open = null;
        return true;
    }

    /// <summary>One of a record's messages, or null if it is damaged, and then the record is dropped.</summary>
    public byte[]? Read(KeptRecord record, int index)
    {
        byte[]? message = _flash.Read(record.FileOf(index));
        if (message != null && MessageReader.IsIntact(message))
        {
            return message;
        }

        Drop(record);
        return null;
    }

    /// <summary>Forgets a record that the host has.</summary>
    public void Release(long start)
    {
        for (int i = Count - 1; i >= 0; i--)
        {
            if (this[i].Start == start)
            {
                Erase(this[i]);
            }
        }
    }

    private static string StemOf(string name) => name.IndexOf('.') < 0 ? name : name.Substring(0, name.IndexOf('.'));

    /// <summary>A write that fails costs one old record at most, so that faulty flash does not cost them all.</summary>
    private bool Write(KeptRecord record, string name, byte[] content)
    {
        bool written = _flash.Write(name, content);
        if (!written && Count > 0)
        {
            Drop(this[0]);
            written = _flash.Write(name, content);
        }

        if (!written)
        {
            Drop(record);
            _open = null;
        }

        return written;
    }

    private void Drop(KeptRecord record)
    {
        Erase(record);
        _journal.RecordsDropped++;
        _journal.Save();
    }

    /// <summary>Whatever a power cut leaves of this lacks its first file, and is cleared away at boot.</summary>
    private void Erase(KeptRecord record)
    {
        _flash.Delete(record.FileOf(0));
        _flash.Delete(record.Stem + KeptRecord.ManifestSuffix);
        for (int i = 1; i < record.Leaves.Count; i++)
        {
            _flash.Delete(record.FileOf(i));
        }

        _records.Remove(record);
    }

    private void Insert(KeptRecord record)
    {
        int at = Count;
        while (at > 0 && this[at - 1].Start > record.Start)
        {
            at--;
        }

        _records.Insert(at, record);
    }

    private bool Holds(string stem)
    {
        foreach (KeptRecord record in _records)
        {
            if (record.Stem == stem)
            {
                return true;
            }
        }

        return false;
    }

    private int Size()
    {
        int size = 0;
        foreach (KeptRecord record in _records)
        {
            size += record.Size;
        }

        return size;
    }
}
