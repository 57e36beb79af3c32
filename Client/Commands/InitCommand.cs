using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

internal sealed class InitCommand : Subcommand
{
    public const string UsualFile = "study.toml";

    private readonly Argument<string> _file =
        new("FILE") { Description = "The file to write", DefaultValueFactory = _ => UsualFile };
    private readonly Option<string> _like =
        HostOptions.Text("--like", "KIND", $"Write a short study that runs in a minute: {string.Join(", ", FirstStudies.ByKind.Keys)}");
    private string _text = "";

    public InitCommand()
        : base("init", "Write a study file: a short one of a kind, or one with every key explained. It never replaces a file.",
            "init dot.toml --like dot",
            "init",
            "init lithium.toml --method collapse --set units=atomic",
            "init dot.toml --set units=electronic --set system.dimensions=2 --set system.species=3,3 --set system.permittivity=12.4")
    {
        Add(_file);
        Array.ForEach([_like, .. StudyOptions.Overrides], Options.Add);
    }

    public override IEnumerable<Option> HostOptionsThatApply => [];

    public override void Read(Invocation invocation)
    {
        string? first = invocation.Parsed.GetValue(_like) is { } kind
            ? FirstStudies.ByKind[_like.Choose(kind, FirstStudies.ByKind.Keys)]
            : null;
        if (first is not null && StudyOptions.Overrides.All(option => invocation.Parsed.GetResult(option) is null))
        {
            _text = first;
            return;
        }

        StudyReader reader = StudyOptions.Reader(invocation, first is null ? null : new StudyReader().AddKeys(first, _like.Name));
        Study study = reader.Resolve(invocation, defaults: new Study { Name = "my-sweep" });
        _text = $"# A study for `thermostat run`. Every key is optional.\n\n{StudyDocument.ToTemplate(study, reader.IsGiven)}";
    }

    public override Task<int> ExecuteAsync(Invocation invocation)
    {
        string path = HomeFolder.Expand(invocation.Parsed.GetRequiredValue(_file));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            DurableFile.Write(path, FileMode.CreateNew, file => file.Write(Encoding.UTF8.GetBytes(_text)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"'{path}' was not written. {failure.Message} Name another file, as in `thermostat init second.toml`.");
        }

        return Task.FromResult(invocation.Answer(
            new JsonObject { ["file"] = path },
            $"Wrote {path}. Edit it, then start it with: thermostat run {SweepName.InCommand(path)}"));
    }
}
