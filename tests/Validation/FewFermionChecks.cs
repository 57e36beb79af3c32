using System.Diagnostics;
using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Ensembles;

namespace OrleansThermostat.Validation;

/// <summary>The diagonalisation of up to six fermions: against other solvers, against its own larger bases, and at its limits.</summary>
internal static class FewFermionChecks
{
    // What a result may differ by beyond the accuracy that its file states.
    private const double Allowance = 0.003;

    private static readonly Average[] Compared = [Average.Energy, Average.FreeEnergy, Average.Magnetisation, Average.AngularMomentum];

    private static readonly string[] Symbols = ["E", "F", "M", "L_z"];

    /// <summary>The results of few.json that have not converged to its stated accuracy: see docs/validation.md.</summary>
    private static readonly Dictionary<string, string[]> Unconverged = new()
    {
        ["2D, 2 + 1, λ = 1 at 2"] = ["L_z"],
        ["2D, 2 + 1, λ = 2 at 1"] = ["L_z"],
        ["2D, 2 + 1, λ = 2 at 4"] = ["L_z"],
        ["2D, 2 + 2, λ = 1 at 2"] = ["L_z"],
        ["2D, 6, λ = 2 at 4"] = ["M", "L_z"],
        ["2D, 3 + 3, λ = 1 at 2"] = Symbols,
    };

    public static Table GroundStates()
    {
        var table = new Table("System", "L, S", "Energy", "Truncation", "few.json", "Its accuracy", "Seconds");
        JsonNode file = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "few.json")))!;
        foreach (JsonNode entry in file["ground_states"]!.AsArray().OfType<JsonNode>())
        {
            entry["dimensions"] = 2;
            FermionSystem system = TestSystem.Read(entry);
            (FewAnswer answer, double seconds) = Solve(system, field: 0, temperature: 0, Budget.Thorough);
            (Truncated energy, Level lowest) = (answer.Ensemble!.Values[Average.Energy], answer.Ensemble.Spectrum[0]);
            (double known, double accuracy) = ((double)entry["energy"]!, (double)entry["accuracy"]!);
            table.Add(
                Math.Abs(energy.Value - known) <= accuracy + Allowance
                    && (lowest.AngularMomentum, lowest.Spin) == ((int)entry["L"]!, (double)entry["S"]!),
                Benchmark.Name(system), $"{lowest.AngularMomentum}, {lowest.Spin}", $"{energy.Value:F4}", $"{energy.Error:F4}", $"{known}",
                $"{accuracy}", $"{seconds:F0}");
        }

        return table;
    }

    /// <summary>A row is ok if all four results are within the limit.</summary>
    /// <remarks>The files' own bases leave more open of L_z than they state, and for six electrons of the others too.</remarks>
    public static Table ThermalAverages()
    {
        var table = new Table("System", "ω_c", "T", "ΔE", "ΔF", "ΔM", "ΔL_z", "Limit", "Seconds");
        foreach (FieldCase entry in FieldCase.All.Where(entry => entry.Bare is { Fermions: 3, IsFree: false }).Concat(FieldCase.Few))
        {
            (FewAnswer answer, double seconds) = Solve(entry.Bare, entry.Field, entry.Temperature, Budget.Thorough);
            double[] known = [entry.Energy, entry.FreeEnergy, entry.Magnetisation, entry.AngularMomentum];
            double[] misses = [.. Compared.Select((name, at) => InBareUnits(answer, name, entry.Field).Value - known[at])];
            double limit = entry.Accuracy + Allowance;
            string[] beyond = [.. Symbols.Where((_, at) => Math.Abs(misses[at]) > limit)];
            bool isKnown = !beyond.Except(Unconverged.GetValueOrDefault($"{Benchmark.Name(entry.Bare)} at {entry.Field}") ?? []).Any();
            table.Add(
                beyond.Length == 0 ? table.Pass : isKnown ? $"{string.Join(", ", beyond)} beyond it" : null,
                [
                    Benchmark.Name(entry.Bare), $"{entry.Field}", $"{entry.Temperature}",
                    .. misses.Select(miss => $"{miss:0.0000;-0.0000;0}"), $"{limit:F4}", $"{seconds:F0}",
                ]);
        }

        return table;
    }

    /// <summary>Each case is solved with little work, and with a hundred times as much. One without a value is drawn anew.</summary>
    public static Table Coverage()
    {
        const int Cases = 40;
        const double Needed = 0.95;

        // The estimates were tuned on the cases of the seeds 1 and 2, so those would prove little.
        var random = new Random(3);
        List<(FewEnsemble Rough, FewEnsemble Fine)> solved = [];
        int drawn = 0;
        for (; solved.Count < Cases; drawn++)
        {
            (FermionSystem system, double field, double temperature) = AnyCase(random);
            if (Solve(system, field, temperature, new(ToRefine: 0.2, ToReach: 3)).Answer.Ensemble is { } rough)
            {
                solved.Add((rough, Solve(system, field, temperature, new(ToRefine: 20, ToReach: 60)).Answer.Ensemble!));
            }
        }

        var table = new Table("Result", $"Covered, of {Cases} cases from {drawn} drawn", "Median change / estimate", "Largest");
        void Add(string name, Func<FewEnsemble, FewEnsemble, double> ratioOf)
        {
            // A result that is 0 by symmetry has no ratio.
            double[] ratios = [.. solved.Select(pair => ratioOf(pair.Rough, pair.Fine)).Where(ratio => !double.IsNaN(ratio)).Order()];
            int covered = ratios.Count(ratio => ratio <= 1);
            table.Add(
                covered >= Needed * ratios.Length, name, $"{covered} of {ratios.Length}",
                $"{ratios[ratios.Length / 2]:F2}", $"{ratios[^1]:F2}");
        }

        foreach (Average name in Enum.GetValues<Average>())
        {
            Add($"`{name.InOutputs()}`", (rough, fine) =>
                Math.Abs(rough.Values[name].Value - fine.Values[name].Value) / rough.Values[name].Error);
        }

        Add("`levels`", (rough, fine) =>
            rough.Spectrum.Zip(fine.Spectrum, (first, second) => Math.Abs(first.Energy - second.Energy)).Append(0).Max()
            / rough.Truncation.Levels);
        return table;
    }

    /// <summary>The rows only say what `exact` gives there, and check that it is a value or a reason.</summary>
    public static Table Reach()
    {
        (string System, double Field, double Temperature)[] cases =
        [
            ("2D 2+1 coulomb 2", 0, 1.5), ("2D 2+2 coulomb 2", 0, 0.6),
            ("2D 3+2 coulomb 2", 0, 0.003), ("2D 3+2 coulomb 2", 4.6, 0.003), ("2D 3+2 coulomb 2", 0, 0.25), ("2D 3+2 coulomb 4", 0, 0.003),
            ("2D 3+3 coulomb 2", 0, 0.003), ("2D 3+3 coulomb 2", 2, 0.003), ("2D 3+3 coulomb 2", 4.6, 0.003),
            ("2D 3+3 coulomb 4", 0, 0.003),
            ("1D 3+2 contact 3", 0, 0.5), ("1D 3+3 contact 3", 0, 0), ("1D 3+3 contact -2", 0, 0),
        ];
        var table = new Table("System", "ω_c", "T", "Energy", "Truncation", "Levels", "Seconds") { Pass = "measured" };
        foreach ((string text, double field, double temperature) in cases)
        {
            FermionSystem system = TestSystem.Parse(text);
            (FewAnswer answer, double seconds) = Solve(system, field, temperature, Budget.Thorough);
            Truncated? energy = answer.Ensemble is null ? null : InBareUnits(answer, Average.Energy, field);
            table.Add(
                energy is not null || answer.WhyNot is not null,
                Benchmark.Name(system), $"{field}", $"{temperature}", energy is null ? "none" : $"{energy?.Value:F4}",
                $"{energy?.Error:F4}", $"{answer.Ensemble?.Spectrum.Count}", $"{seconds:F0}");
        }

        return table;
    }

    private static (FermionSystem System, double Field, double Temperature) AnyCase(Random random)
    {
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        (int dimensions, int fermions) = (random.Next(3) == 0 ? 1 : 2, random.Next(3, 7));
        int[][] sectors = [.. SpinSectors.Of(fermions)];
        int sign = random.Next(4) == 0 ? -1 : 1;
        IForce force = random.Next(3) == 0 ? new GaussianForce(sign * Between(0.5, 8), Between(0.15, 1.5))
            : dimensions == 2 ? new CoulombForce(Between(0.3, 5))
            : new ContactForce(sign * Between(0.5, sign > 0 ? 30 : 3));

        // The contact force does not act within one species.
        int[] species = sectors[random.Next(force.HasNoRange ? sectors.Length - 1 : sectors.Length)];
        return (
            new() { Dimensions = dimensions, Species = species, Forces = [force] },
            dimensions == 2 && random.Next(3) > 0 ? Between(0.2, 6) : 0,
            random.Next(5) == 0 ? 0 : Between(0.01, 0.5));
    }

    private static Truncated InBareUnits(FewAnswer answer, Average name, double field)
    {
        double unit = name is Average.Energy or Average.FreeEnergy ? double.Hypot(1, field / 2) : 1;
        return new(unit * answer.Ensemble!.Values[name].Value, unit * answer.Ensemble.Values[name].Error);
    }

    private static (FewAnswer Answer, double Seconds) Solve(FermionSystem bare, double field, double temperature, Budget budget)
    {
        (FermionSystem system, Stopwatch clock) = (bare.InField(field), Stopwatch.StartNew());
        FewAnswer answer = new FewFermions(Environment.ProcessorCount).Solve([(system, temperature / system.Stiffening)], budget)[0];
        return (answer, clock.Elapsed.TotalSeconds);
    }
}
