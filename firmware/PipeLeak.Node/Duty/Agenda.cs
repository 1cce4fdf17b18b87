using System;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>What is to be recorded: the commanded orders, and the surveys of the schedule.</summary>
internal sealed class Agenda
{
    public const int MaxOrders = 8;

    /// <summary>In seconds: recording begins at the sentence that names the second before the start.</summary>
    public const int LeastNotice = 3;

    private const int FurthestOrder = 7 * NodeSettings.Day;

    private readonly Journal _journal;
    private readonly FlashCell _cell;

    public Agenda(FlashCell settings, Journal journal)
    {
        _cell = settings;
        _journal = journal;
        Settings = NodeSettings.Decode(settings.Content, out _) ?? new NodeSettings { CheckInMinutes = 60 };
    }

    /// <summary>Until a host sends some, a node surveys only on command and checks in hourly.</summary>
    public NodeSettings Settings { get; private set; }

    /// <summary>False if flash refused, and then the old settings stay in force.</summary>
    public bool Adopt(NodeSettings settings)
    {
        bool saved = _cell.Save(settings.Encode());
        Settings = saved ? settings : Settings;
        return saved;
    }

    /// <summary>Takes an order, or gives the reason not to. An order that is repeated is carried out once.</summary>
    public Refusal Take(Order wanted, NodeClock clock)
    {
        long start = wanted.Start;
        Order[] orders = _journal.Orders;
        int at = 0;
        foreach (Order order in orders)
        {
            if (order.Overlaps(wanted))
            {
                return order.Start == start && order.Kind == wanted.Kind ? Refusal.None : Refusal.Busy;
            }

            at += order.Start < start ? 1 : 0;
        }

        if (start == _journal.LastSurvey || start < clock.Now + LeastNotice)
        {
            return start == _journal.LastSurvey ? Refusal.None : Refusal.TooLate;
        }

        if ((clock.HasFix && start > clock.Now + FurthestOrder) || orders.Length == MaxOrders)
        {
            return orders.Length == MaxOrders ? Refusal.Busy : Refusal.TooEarly;
        }

        _journal.Orders = new Order[orders.Length + 1];
        Array.Copy(orders, _journal.Orders, at);
        Array.Copy(orders, at, _journal.Orders, at + 1, orders.Length - at);
        _journal.Orders[at] = wanted;
        return Refusal.None;
    }

    /// <summary>The next order within reach. A commanded one displaces a scheduled one that it overlaps.</summary>
    public Order? Next(long now)
    {
        while (_journal.Orders.Length > 0 && _journal.Orders[0].Start < now + LeastNotice)
        {
            _journal.Refuse(_journal.Orders[0].Kind, _journal.Orders[0].Start, Refusal.TooLate);
            RemoveFirstOrder();
        }

        Order? scheduled = Scheduled(now + LeastNotice);
        if (scheduled != null && scheduled.Start == _journal.LastSurvey)
        {
            scheduled = Scheduled(scheduled.Start + 1);
        }

        if (_journal.Orders.Length == 0)
        {
            return scheduled;
        }

        Order order = _journal.Orders[0];
        return scheduled == null || order.Start < scheduled.Start || order.Overlaps(scheduled)
            ? order
            : scheduled;
    }

    /// <summary>Strikes an order off before it is begun, so that one which crashes the node is not retried.</summary>
    public void Begin(Order wanted)
    {
        if (_journal.Orders.Length > 0 && _journal.Orders[0] == wanted)
        {
            RemoveFirstOrder();
        }

        _journal.LastSurvey = wanted.Start;
        _journal.Save();
    }

    private Order? Scheduled(long from) => Settings.NextSurvey(from) is { } survey ? new Order(survey) : null;

    private void RemoveFirstOrder()
    {
        var rest = new Order[_journal.Orders.Length - 1];
        Array.Copy(_journal.Orders, 1, rest, 0, rest.Length);
        _journal.Orders = rest;
    }
}
