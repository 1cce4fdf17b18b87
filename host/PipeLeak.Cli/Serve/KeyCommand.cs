using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using Spectre.Console;

namespace PipeLeak.Cli.Serve;

/// <summary><c>pipeleak key</c>: the API keys, straight in the database, whether or not the service runs.</summary>
internal sealed class KeyCommand : Command
{
    private readonly StoreOptions _store = new();
    private readonly Option<bool> _json = Flags.Json();
    private readonly Argument<string> _name = new("name") { Description = "Who or what will hold it." };
    private readonly Argument<string> _id = new("id") { Description = "As 'key list' shows it." };
    private readonly Option<bool> _operator = new("--operator") { Description = "Let it write as well as read." };

    private readonly Option<string> _site =
        Flags.Text("--url", "address", "The console, as browsers reach it. Default: http://127.0.0.1:8080.");

    public KeyCommand()
        : base("key", "Make, list and revoke the service's API keys, and make sign-in links.")
    {
        Command add = Member("add", "Make a key, and show it once.", "key add gis --data data", AddAsync);
        add.Add(_name);
        add.Add(_operator);
        add.Add(_json);
        Command link = Member(
            "link", "Make a one-time link that signs in to the console.", "key link crew-2 --data data", LinkAsync);
        link.Add(_name);
        link.Add(_operator);
        link.Add(_site);
        Member("list", "List the keys.", "key list --data data", ListAsync).Add(_json);
        Member("revoke", "Revoke a key.", "key revoke 3f9c01d27ab4 --data data", RevokeAsync).Add(_id);
    }

    public static void Show(TextWriter output, IssuedKey key) =>
        output.WriteLine($"New {Named(key.Role)} key, shown only this once: {key.Key}");

    private static string Named(Role role) => role == Role.Operator ? "operator" : "read-only";

    private CommandWithExamples Member(string name, string description, string example, Func<ParseResult, Task> run)
    {
        var member = new CommandWithExamples(name, description, example);
        _store.AddTo(member);
        member.SetAction((line, _) => run(line));
        Add(member);
        return member;
    }

    private (string Name, Role Role) Holder(ParseResult line) => line.GetRequiredValue(_name) switch
    {
        ['-', ..] name => throw new InputException($"There is no option '{name}'."),
        string name => (name, line.GetValue(_operator) ? Role.Operator : Role.ReadOnly),
    };

    private async Task LinkAsync(ParseResult line)
    {
        (string name, Role role) = Holder(line);
        string site = line.GetValue(_site) ?? "http://127.0.0.1:8080";
        if (!Uri.TryCreate(site, UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "http" or "https", Query: "", Fragment: "" })
        {
            throw new InputException($"--url must be like https://host:8080, not '{site}'.");
        }

        using Database database = _store.OpenExisting(line);
        var sessions = new Sessions(database, new ApiKeys(database, TimeProvider.System), TimeProvider.System);
        SignInLink.Show(line.Output, await sessions.IssueCodeAsync(name, role), site);
    }

    private async Task AddAsync(ParseResult line)
    {
        (string name, Role role) = Holder(line);
        using Database database = _store.Open(line);
        IssuedKey key = await new ApiKeys(database, TimeProvider.System).AddAsync(name, role);
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(key);
        }
        else
        {
            Show(line.Output, key);
        }
    }

    private async Task ListAsync(ParseResult line)
    {
        using Database database = _store.OpenExisting(line);
        IReadOnlyList<ApiKey> keys = await new ApiKeys(database, TimeProvider.System).ListAsync();
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(new { keys });
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumns("Id", "Role", "Made (UTC)", "Name");
        foreach (ApiKey key in keys)
        {
            table.AddRow(key.Id, Named(key.Role), $"{key.CreatedAt:yyyy-MM-dd HH:mm}", Markup.Escape(key.Name));
        }

        line.Output.WriteTable(table);
    }

    private async Task RevokeAsync(ParseResult line)
    {
        string id = line.GetRequiredValue(_id);
        using Database database = _store.OpenExisting(line);
        line.Output.WriteLine(await new ApiKeys(database, TimeProvider.System).RevokeAsync(id)
            ? $"Key {id} is revoked."
            : throw new InputException($"There is no key '{id}'. 'pipeleak key list' shows their ids."));
    }
}
