using System.Data.Common;
using System.Diagnostics.Metrics;
using Dapper;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Operations;

/// <summary>The service's own figures, read when they are asked for.</summary>
internal static class ServiceMetrics
{
    public static Meter Observe(IMeterFactory meters, Database database, BrokerClient broker, Refusals refusals)
    {
        Meter meter = meters.Create("PipeLeak");
        meter.CreateObservableGauge(
            "pipeleak.broker.connected", () => broker.IsConnected ? 1 : 0, null, "1 while messages can come in.");
        meter.CreateObservableCounter(
            "pipeleak.messages.refused", () => refusals.Count, null, "Nodes' messages that were not stored.");
        meter.CreateObservableGauge(
            "pipeleak.surveys.open",
            () => Count(database, "surveys WHERE analysed_at IS NULL"),
            null,
            "Surveys that wait for a record or for analysis.");
        meter.CreateObservableGauge(
            "pipeleak.nodes.admitted", () => Count(database, "node_credentials"), null, "Nodes with a password.");
        return meter;
    }

    /// <summary>No value at all while the database is down: a zero would be a lie.</summary>
    private static IEnumerable<Measurement<long>> Count(Database database, string rows)
    {
        try
        {
            Task<long> count =
                database.ReadAsync(connection => connection.ExecuteScalarAsync<long>($"SELECT COUNT(*) FROM {rows}"));
            return [new(count.GetAwaiter().GetResult())];
        }
        catch (DbException)
        {
            return [];
        }
    }
}
