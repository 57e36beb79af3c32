using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>A broken rule, with the keys that it ties together, the likeliest culprit first.</summary>
internal sealed record Breach(string Problem, params string[] Keys);

/// <summary>The rules that span several keys.</summary>
internal static class StudyRules
{
    public const int MostRuns = 200_000;
    private const int MostPoints = 20_000;

    public static IEnumerable<Breach> Breaches(Study study)
    {
        Method[] methods = [.. study.Methods.Select(Method.Named)];
        IEnumerable<Breach> ofMethods = methods.SelectMany(method => ForMethod(study, method));
        return [.. Trap(study), .. Size(study, methods), .. ofMethods.DistinctBy(breach => breach.Problem)];
    }

    /// <summary>Tries explicit packets, which may be linearly dependent. The study must break no other rule.</summary>
    public static Breach? UnusableStart(Study study)
    {
        if (study.StartFermions.Length + study.StartThermometer.Length == 0)
        {
            return null;
        }

        try
        {
            foreach (SweepPoint point in study.Points().DistinctBy(point => point.Method))
            {
                _ = new Simulation(study.SettingsOf(point, replica: 0));
            }

            return null;
        }
        catch (Exception refusal) when (refusal is RunFailedException or ArgumentException)
        {
            return new Breach(refusal.Message, "start.fermions", "start.thermometer");
        }
    }

    private static IEnumerable<Breach> Trap(Study study)
    {
        foreach ((string key, double value) in new[] { ("system.mass", study.Mass), ("system.omega", study.Omega) })
        {
            if (study.Units == UnitSystem.Oscillator && value != 1)
            {
                yield return new Breach("is 1 in oscillator units. Leave it out, or choose nuclear or atomic units.", key, "units");
            }
        }

        const double Least = RunSettings.MinTemperature, Most = RunSettings.MaxTemperature;
        (double quantum, string unit) = (study.Trap.Energy, study.Trap.EnergyUnit);
        string outside =
            string.Join(", ", study.Temperatures.Where(value => value / quantum is < Least or > Most).Select(Numeral.Write));
        if (outside.Length > 0)
        {
            yield return new Breach(
                $"a temperature of {Spelling.Show(outside)} {unit} is outside the limits of {Least} to {Most} hbar omega. "
                + $"In this trap, give {Least * quantum:G4} to {Most * quantum:G4} {unit}.",
                "temperatures", "system.omega", "units");
        }
    }

    // Counted rather than unfolded, since a few long lists multiply to more points than memory holds.
    private static IEnumerable<Breach> Size(Study study, Method[] methods)
    {
        double points = (double)study.Temperatures.Length * study.Fermions.Length * study.Strengths.Length * methods.Sum(method =>
            (method.HasThermometer && study.ThermometerPackets > 0 ? study.Couplings.Length : 1.0)
            * (method.HasFeedback ? Math.Max(1, study.Gains.Length) : 1));
        if (points > MostPoints)
        {
            yield return new Breach(
                $"the lists multiply to {points} points, above the limit of {MostPoints}. Split the study into several sweeps.",
                "temperatures", "interaction.strength", "thermometer.coupling", "thermometer.gain");
        }
        else if (points * study.Replicas > MostRuns)
        {
            yield return new Breach(
                $"{points} points with {study.Replicas} replicas are {points * study.Replicas} runs, above the limit of "
                + $"{MostRuns}. Take fewer but longer runs, or split the study into several sweeps.",
                "replicas", "temperatures");
        }
    }

    private static IEnumerable<Breach> ForMethod(Study study, Method method)
    {
        (string unit, double length) =
            method.LengthUnit == LengthUnit.Cycles ? ("cycles", study.Cycles) : ("samples", study.Samples);
        double burnIn = study.BurnIn ?? method.DefaultBurnIn;
        if (burnIn >= length)
        {
            yield return new Breach(
                $"a burn-in of {burnIn} leaves nothing of {length} {unit} to average. Raise run.{unit} or lower run.burn_in.",
                "run.burn_in", $"run.{unit}", "method");
        }

        if (method.HasFeedback && study.ThermometerPackets == 0)
        {
            yield return new Breach(
                $"method {method} needs at least one packet to read the temperature. Give 1 or more, or use method none.",
                "thermometer.packets", "method");
        }

        if (study.StartFermions.Length is > 0 and var fermions && study.Fermions.Any(count => count != fermions))
        {
            yield return new Breach(
                $"holds {fermions} packets, but system.fermions is {string.Join(", ", study.Fermions)}. Give each one packet.",
                "start.fermions", "system.fermions");
        }

        if (method.HasThermometer && study.StartThermometer.Length is > 0 and var packets && packets != study.ThermometerPackets)
        {
            yield return new Breach(
                $"holds {packets} packets, but thermometer.packets is {study.ThermometerPackets}. Make the two agree.",
                "start.thermometer", "thermometer.packets", "method");
        }
    }
}
