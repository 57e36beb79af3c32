using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>The ground state's walk: against another program, against diagonalisation, and against its own finer settings.</summary>
internal static class GroundChecks
{
    // These two allowances are those that the C++ prototype measured of its own step and population.
    private const double OfTheStep = 0.003, OfTheStepWithContact = 0.01, OfThePopulation = 0.004;

    /// <summary>What benchmarks/baseline/systems/ground.cpp gave, and the best independent value where there is one.</summary>
    private static readonly (string System, double Prototype, double Error, double? Reference)[] Known =
    [
        ("2D 1+1 coulomb 1", 3.0007, 0.0002, 3),
        ("2D 3+3 coulomb 1", 20.162, 0.001, 20.159), ("2D 3+3 coulomb 1.8898", 27.147, 0.001, 27.1435),
        ("2D 6+6 coulomb 1", 65.710, 0.003, 65.700), ("2D 6+6 coulomb 1.8898", 91.573, 0.004, 91.556),
        ("2D 10+10 coulomb 1", 155.899, 0.006, 155.882), ("3D 4+4 coulomb 1.8898", 43.546, 0.002, 43.545),
        ("2D 2+1 coulomb 1.8898", 7.981, 0.001, 7.9715), ("2D 2+1 coulomb 2", 8.165, 0.001, 8.153),
        ("2D 2+1 coulomb 4", 11.054, 0.002, 11.040), ("2D 2+1 coulomb 8", 15.653, 0.002, 15.633),
        ("2D 3+1 coulomb 1.8898", 13.275, 0.002, 13.264), ("2D 2+2 coulomb 1.8898", 13.266, 0.002, 13.264),
        ("2D 3+2 coulomb 1.8898", 19.766, 0.002, 19.752),
        ("2D 2+2 coulomb 2", 13.604, 0.002, 13.6035), ("2D 2+2 coulomb 4", 19.027, 0.003, null),
        ("1D 2+1 contact 1.14", 3.0474, 0.0004, 3.0485), ("1D 2+2 contact 3", 5.977, 0.001, 5.985),
    ];

    public static Table Prototype()
    {
        const double Allowance = 0.005, LargestError = 0.005, ShareOfTwenty = 0.0005;
        var table = new Table("System", "Energy", "Prototype", "Reference", "Above it", "Seconds");
        foreach ((string text, double prototype, double error, double? reference) in Known)
        {
            FermionSystem system = TestSystem.Parse(text);
            Timed run = Timed.Run(Settings(system), samples: 1_000);
            Estimate energy = run.Averages.Energy;
            bool agrees = Math.Abs(energy.Mean - prototype) <= 3 * double.Hypot(error, energy.Error!.Value) + Allowance
                || Math.Abs(energy.Mean - (reference ?? double.NaN)) < Math.Abs(prototype - (reference ?? double.NaN));
            double? share = (energy.Mean - reference) / reference;
            table.Add(
                agrees && energy.Error < LargestError && (system.Fermions < 20 || Math.Abs(share!.Value) < ShareOfTwenty),
                Benchmark.Name(system), Table.Show(energy), Table.Show(new(prototype, error)), $"{reference}",
                $"{share:0.000 %}", $"{run.Seconds:F0}");
        }

        return table;
    }

    /// <summary>The lowest of all spin sectors, and the spin that the walks alone give, which must be right or undecided.</summary>
    public static Table Diagonalised()
    {
        string[] forces =
        [
            "1D N contact -1", "1D N contact 3", "1D N contact -2", "2D N gaussian 4 0.8", "2D N gaussian -1 1",
            "2D N coulomb 0.5", "2D N coulomb 2", "2D N coulomb 4",
        ];
        var table = new Table("System", "Exact", "Truncation", "Walk − exact", "Stated bias", "Exact spin", "Walk's spin", "Each sector");
        foreach ((string force, int fermions) in forces.SelectMany(force => Enumerable.Range(3, 4), (force, count) => (force, count)))
        {
            FermionSystem whole = TestSystem.Parse(force.Replace("N", $"{fermions}", StringComparison.Ordinal));
            FermionSystem[] sectors = [.. SpinSectors.Of(fermions).Select(species => whole with { Species = species })];
            FewEnsemble?[] solved = [.. Solve(sectors).Select(answer => answer.Ensemble)];
            if (solved[0] is not { } ground)
            {
                table.Add("no exact value", [Benchmark.Name(whole), .. Enumerable.Repeat("", 7)]);
                continue;
            }

            // One species alone feels no contact force, and has neither a walk nor a diagonalisation.
            Verdict[] walks = Array.ConvertAll(sectors, sector => Judge.Point(Settings(sector), Timed.Run(Settings(sector), 600).Averages));
            Miss[] ofSectors =
                [.. walks.Zip(solved).Where(pair => pair.Second?.Values.Count > 0).Select(pair => new Miss(pair.First, pair.Second!))];
            var ofTotal = new Miss(walks.MinBy(walk => walk.Energy.Measured!.Value.Mean)!, ground);
            double exactSpin = ground.Spectrum[0].Spin;
            double? spin = new GroundSectors([.. walks.Select(walk => new SectorResults(walk))], zeemanEnergy: 0).Spin;
            table.Add(
                ofSectors.Append(ofTotal).All(miss => miss.IsWithinItsBias) && (spin ?? exactSpin) == exactSpin,
                Benchmark.Name(whole), $"{ofTotal.Exact.Value:F4}", $"{ofTotal.Exact.Error:F4}", Table.Show(ofTotal.Difference),
                $"{ofTotal.Walk.Energy.Bias:F3}", $"{exactSpin}", spin is null ? "undecided" : $"{spin}",
                string.Join(", ", ofSectors.Select(miss => $"{miss.Difference.Mean:0.000;-0.000;0}")));
        }

        return table;
    }

    public static Table StepAndPopulation()
    {
        (string System, int Samples)[] cases =
        [
            ("2D 2+1 coulomb 1.8898", 20_000), ("2D 3+3 coulomb 1.8898", 8_000), ("2D 6+6 coulomb 1.8898", 4_000),
            ("1D 2+2 contact 3", 8_000), ("1D 2+2 contact -1", 8_000),
        ];
        var table = new Table("System", "Energy", "Change by half the step", "Allowed", "By twice the walkers", "Allowed");
        foreach ((string text, int samples) in cases)
        {
            RunSettings usual = Settings(TestSystem.Parse(text));
            Estimate energy = Timed.Run(usual, samples).Averages.Energy;
            Estimate ChangeBy(WalkSettings walk, int length) => Timed.Run(usual with { Walk = walk }, length).Averages.Energy is var other
                ? new(other.Mean - energy.Mean, double.Hypot(other.Error!.Value, energy.Error!.Value))
                : default;

            // Each has a length of its own, and so other random numbers.
            Estimate byStep = ChangeBy(new() { Step = usual.WithDefaults().Walk.Step / 2 }, samples + 4);
            Estimate byWalkers = ChangeBy(new() { Pairs = 2 * usual.WithDefaults().Walk.Pairs }, samples / 2);
            double ofStep = usual.System.Dimensions == 1 ? OfTheStepWithContact : OfTheStep;
            table.Add(
                Math.Abs(byStep.Mean) < ofStep && Math.Abs(byWalkers.Mean) < OfThePopulation,
                Benchmark.Name(usual.System), Table.Show(energy), Table.Show(byStep), $"{ofStep}",
                Table.Show(byWalkers), $"{OfThePopulation}");
        }

        return table;
    }

    // Only the ground states count here, so there is little to refine.
    private static FewAnswer[] Solve(FermionSystem[] sectors) => new FewFermions(Environment.ProcessorCount)
        .Solve([.. sectors.Select(sector => (sector, 0.0))], Budget.Thorough with { ToRefine = 2 });

    private static RunSettings Settings(FermionSystem system) => new() { Method = Method.Correlated, Temperature = 0, System = system };

    private sealed record Miss(Verdict Walk, FewEnsemble Solved)
    {
        public Truncated Exact => Solved.Values[Average.Energy];

        public Estimate Difference => Walk.Energy.Measured!.Value with { Mean = Walk.Energy.Measured!.Value.Mean - Exact.Value };

        public bool IsWithinItsBias => Math.Abs(Difference.Mean) <= Walk.Energy.Bias + 3 * Difference.Error + Exact.Error;
    }
}
