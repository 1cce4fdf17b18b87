using System.Data.Common;

namespace PipeLeak.Service.Storage;

/// <summary>
/// Writes whatever gathered during one commit in the next. A lone item waits for nothing, and a crowd shares one
/// flush of the disk.
/// </summary>
/// <param name="commit">Writes items in one transaction, and gives a result for each.</param>
internal sealed class GroupCommit<TItem, TResult>(Func<TItem[], Task<TResult[]>> commit)
{
    /// <summary>2 MB of full blocks, so that other writers soon get their turn.</summary>
    private const int LargestGroup = 256;

    private readonly Queue<Waiter> _waiting = new();
    private bool _writing;

    /// <summary>Returns once the item is committed.</summary>
    public Task<TResult> AddAsync(TItem item)
    {
        var waiter = new Waiter(item, new(TaskCreationOptions.RunContinuationsAsynchronously));
        lock (_waiting)
        {
            _waiting.Enqueue(waiter);
            if (!_writing)
            {
                _writing = true;
                _ = Task.Run(DrainAsync);
            }
        }

        return waiter.Done.Task;
    }

    private async Task DrainAsync()
    {
        while (TakeGroup() is [_, ..] group)
        {
            await CommitAsync(group);
        }
    }

    private Waiter[] TakeGroup()
    {
        lock (_waiting)
        {
            _writing = _waiting.Count > 0;
            return [.. Enumerable.Range(0, Math.Min(_waiting.Count, LargestGroup)).Select(_ => _waiting.Dequeue())];
        }
    }

    private async Task CommitAsync(Waiter[] group)
    {
        try
        {
            TResult[] results = await commit([.. group.Select(waiter => waiter.Item)]);
            foreach ((Waiter waiter, TResult result) in group.Zip(results))
            {
                waiter.Done.SetResult(result);
            }
        }
        catch (DbException failure) when (group.Length > 1 && !failure.IsTransient)
        {
            // One item may be to blame, and must not take the rest with it.
            await CommitAsync(group[..(group.Length / 2)]);
            await CommitAsync(group[(group.Length / 2)..]);
        }
        catch (Exception failure)
        {
            Array.ForEach(group, waiter => waiter.Done.SetException(failure));
        }
    }

    private sealed record Waiter(TItem Item, TaskCompletionSource<TResult> Done);
}
