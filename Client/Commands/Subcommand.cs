using System.CommandLine;
using OrleansThermostat.Client.Input;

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
