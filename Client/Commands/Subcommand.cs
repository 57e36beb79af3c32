using System.CommandLine;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Client.Commands;

/// <summary>One of the commands, with the examples that its help shows. An instance serves one invocation.</summary>
internal abstract class Subcommand(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Each without the leading "thermostat".</summary>
    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>Those that its help shows. Every command accepts them all, so that a script may pass the same to each.</summary>
    public virtual IEnumerable<Option> HostOptionsThatApply => HostOptions.ForEveryCommand;

    /// <summary>Reads the input before anything starts, or throws <see cref="InputException"/>.</summary>
    public virtual void Read(Invocation invocation)
    {
    }

    /// <summary>Settles which sweeps are meant, where that depends on what is stored.</summary>
    public virtual Task FindNamesAsync(Invocation invocation) => Task.CompletedTask;

    /// <returns>The exit code.</returns>
    public abstract Task<int> ExecuteAsync(Invocation invocation);
}

/// <summary>A command on one stored sweep.</summary>
internal abstract class SweepCommand : Subcommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The sweep, as `thermostat list` shows it" };

    protected SweepCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Add(_name);

    protected string Sweep { get; private set; } = "";

    public override void Read(Invocation invocation) =>
        Sweep = SweepName.Check(invocation.Parsed.GetRequiredValue(_name), new Origin(_name.Name, 0, ""));

    /// <summary>Says where a sweep that is not running stands, and what to type next.</summary>
    protected int AnswerWith(SweepStatus status, Invocation invocation) => invocation.Answer(
        StatusDocument.Of(status),
        $"{Wording.HeadlineAndProblem(status)}\n" + (status.State == SweepState.Paused
            ? $"Continue with: {invocation.Suggest("resume", Sweep)}"
            : $"Write its outputs with: {invocation.Suggest("report", Sweep)}"));
}
