using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Validation;

/// <summary>Traps that are not round, and layers with a thickness. All figures are in the units of the x axis.</summary>
internal static class TrapChecks
{
    // These allowances are the biases that the C++ prototype measured of itself.
    private const double WhenWarm = 0.025, InTheGroundState = 0.015;

    public static Table References()
    {
        const double LargestError = 0.01, FewestSamples = 6_000;
        var table = new Table("Case", "T", "E − exact", "F − exact", "Stated bias", "At T = 0", "Largest Δ in six levels", "Seconds");
        foreach (TrapCase exact in TrapCase.All)
        {
            double unit = exact.System.Stiffening;
            bool IsPrecise(Averages averages) => averages.Convergence.Samples >= FewestSamples
                && unit * Math.Max(averages.Energy.Error!.Value, FreeEnergyOf(averages).Error!.Value) < LargestError / 2;

            Timed run = Timed.Until(exact.Settings, IsPrecise, mostSamples: 200_000);
            Estimate energy = Miss(run.Averages.Energy, unit, exact.Energy);
            Estimate free = Miss(FreeEnergyOf(run.Averages), unit, exact.FreeEnergy);
            Estimate? ground = exact is { GroundEnergy: { } lowest, System.Trap.HasField: false }
                ? Miss(Timed.Run(exact.Settings with { Temperature = 0 }, samples: 1_000).Averages.Energy, unit, lowest)
                : null;
            IEnumerable<double> levels =
                run.Averages.Occupations.Zip(exact.InLevels, (p, sum) => p.Mean * exact.System.Species.Count - sum);
            table.Add(
                IsWithin(energy, WhenWarm) && IsWithin(free, WhenWarm) && Math.Max(energy.Error!.Value, free.Error!.Value) < LargestError
                    && (ground is not { } miss || IsWithin(miss, InTheGroundState)),
                exact.Name, $"{exact.Temperature}", Table.Show(energy), Table.Show(free),
                $"{Judge.Point(exact.Settings, run.Averages).Energy.Bias * unit:F3}", ground is { } found ? Table.Show(found) : "",
                $"{levels.Max(double? (difference) => Math.Abs(difference)):F3}", $"{run.Seconds:F0}");
        }

        return table;
    }

    /// <summary>The allowance is the barrier's, which was measured in round traps.</summary>
    public static Table FreeGases()
    {
        (string System, double T)[] cases =
        [
            ("2D 3 omega 2 field 2", 0.4), ("2D 4+2 omega 0.4 field -1", 0.1), ("2D 6 omega 1.2 field 10", 0.3),
            ("2D 5 omega 3 field 1", 8), ("2D 6+6 omega 1.5", 0.1), ("2D 20 omega 1.001", 0.2), ("2D 12 omega 10", 0.3),
            ("2D 6 omega 100", 0.5), ("3D 10 omega 1.3 0.7", 0.1), ("3D 5+1 omega 30 30", 0.3), ("3D 8 omega 1 100", 1),
            ("3D 24 omega 2 3", 10),
        ];
        var table = new Table("System", "T", "E − exact", "F − exact", "Allowance", "Overlap", "Seconds");
        foreach ((string text, double temperature) in cases)
        {
            RunSettings settings = Settings(text, temperature) with { Walk = new() { Pairs = 8 } };
            (var gas, double unit) = (new FreeGas(settings.System), settings.System.Stiffening);
            Timed run = Timed.Run(settings, samples: 2_000);
            Estimate energy = Miss(run.Averages.Energy, unit, unit * gas.Energy(settings.Temperature));
            Estimate free = Miss(FreeEnergyOf(run.Averages), unit, unit * gas.FreeEnergy(settings.Temperature));
            double allowance = unit * BarrierBias.Of(settings).Energy;
            table.Add(
                IsWithin(energy, allowance) && IsWithin(free, allowance),
                NameOf(text), $"{temperature}", Table.Show(energy), Table.Show(free), $"{allowance:F4}",
                $"{run.Averages.Convergence.Overlap:F2}", $"{run.Seconds:F0}");
        }

        return table;
    }

    /// <summary>Each pair is compared in the units of its mean frequency, with the same forces and temperature in those units.</summary>
    public static Table Symmetries()
    {
        (string First, string Second, double T)[] pairs =
        [
            ("2D 3+2 layer 2 0.2 omega 2", "2D 3+2 omega 0.5", 0.3), ("2D 3+2 layer 2 0.2 omega 2", "2D 3+2 omega 0.5", 0),
            ("2D 2+1 coulomb 1 omega 2 field 2", "2D 2+1 omega 0.5 field 1", 0.3), ("3D 2+2 coulomb 2 omega 2 5", "3D 2+2 omega 5 2", 0.5),
            ("2D 3+3 coulomb 2", "2D 3+3 omega 1.001", 0.25), ("2D 3+3 coulomb 2", "2D 3+3 omega 1.001", 0),
            ("2D 2+2 layer 2 0.2", "2D 2+2 omega 1.001", 0), ("2D 2+1 coulomb 1 field 1", "2D 2+1 omega 1.001 field 1", 0.25),
            ("3D 2+2 coulomb 2", "3D 2+2 omega 1.001 0.999", 0.25),
        ];
        string[] results = ["energy", "free_energy", "mean_squared_radius", "magnetisation"];
        var table = new Table("System", "Beside", "T", "ΔE", "ΔF", "Δ⟨r²⟩", "ΔM");
        foreach ((string first, string second, double temperature) in pairs)
        {
            RunSettings one = Settings(first, temperature);
            RunSettings other = one with { System = TestSystem.Parse(second) with { Forces = one.System.Forces } };
            int samples = temperature > 0 ? 4_000 : 800;
            (Averages these, Averages those) = (Timed.Run(one, samples).Averages, Timed.Run(other, samples).Averages);
            Estimate?[] differences =
            [
                .. results.Select(name => (these.Find(name)?.Values[0], those.Find(name)?.Values[0]) is ({ } a, { } b)
                    ? new Estimate(b.Mean - a.Mean, double.Hypot(a.Error!.Value, b.Error!.Value))
                    : (Estimate?)null),
            ];
            table.Add(
                differences.All(difference => difference is not { } known || IsWithin(known, allowance: 0)),
                [NameOf(first), NameOf(second), $"{temperature}", .. differences.Select(it => it is { } known ? Table.Show(known) : "")]);
        }

        return table;
    }

    public static Table PairsInAField()
    {
        const double Thickness = 0.5;
        (double Coulomb, double OmegaY, double Field, double T)[] cases =
            [(2, 1.5, 0, 0.3), (1, 1.2, 1, 0.1), (2, 1.5, 1, 0.15), (2, 2, 2, 0.4), (4, 2, 1, 0.2), (2, 3, 3, 0.2), (1, 3, 4, 0.5)];
        var table = new Table("System", "T", "E − exact", "F − exact", "Stated bias", "M − exact", "Its stated bias", "C − exact");
        foreach ((double coulomb, double omegaY, double field, double temperature) in cases)
        {
            string text = $"2D 1+1 layer {coulomb} {Thickness} omega {omegaY} field {field}";
            RunSettings settings = Settings(text, temperature);
            var exact = EllipticPair.Solve(coulomb, Thickness, omegaY, field, temperature, quanta: 30);
            Verdict verdict = Judge.Point(settings, Timed.Run(settings, samples: 6_000).Averages);
            (Estimate Miss, double Bias) Of(string name, double unit, double value) => verdict.Find(name)?.Values[0] is { } found
                ? (Miss(found.Measured!.Value, unit, value), unit * found.Bias!.Value)
                : default;

            (Estimate Miss, double Bias)[] all =
            [
                Of("energy", settings.System.Stiffening, exact.Energy), Of("free_energy", settings.System.Stiffening, exact.FreeEnergy),
                Of("magnetisation", 1, exact.Magnetisation), Of("heat_capacity", 1, exact.HeatCapacity),
            ];
            table.Add(
                all.All(result => IsWithin(result.Miss, result.Bias)),
                NameOf(text), $"{temperature}", Table.Show(all[0].Miss), Table.Show(all[1].Miss), $"{all[0].Bias:F3}",
                field == 0 ? "" : Table.Show(all[2].Miss), field == 0 ? "" : $"{all[2].Bias:F3}", Table.Show(all[3].Miss));
        }

        return table;
    }

    /// <summary>The lower of the two least polarised sectors. The brute force is an upper bound.</summary>
    public static Table FewElectrons()
    {
        var table = new Table("System", "Brute force", "Truncation", "Walk − that", "Stated bias", "Higher spin − lower", "By the walk");
        foreach ((int electrons, int quanta) in new[] { (3, 14), (4, 13), (5, 12) })
        {
            foreach (double omegaY in (double[])[1.1, 1.25, 1.5, 2.5])
            {
                int[][] sectors = [.. SpinSectors.Of(electrons).Take(2)];
                double[] Solve(int most) => [.. sectors.AsParallel().AsOrdered().Select(species => Lowest(species, omegaY, most))];
                (double[] exact, double[] rough) = (Solve(quanta), Solve(quanta - 2));
                string text = $"2D {electrons} layer 1.5 0.4 omega {omegaY}";
                RunSettings whole = Settings(text, temperature: 0);
                Quantity[] walks =
                [
                    .. from species in sectors
                       let settings = whole with { System = whole.System with { Species = species } }
                       select Judge.Point(settings, Timed.Run(settings, samples: 600).Averages).Energy,
                ];
                (Quantity lowest, double unit) = (walks.MinBy(walk => walk.Measured!.Value.Mean), whole.System.Stiffening);
                (Estimate miss, double truncation) = (Miss(lowest.Measured!.Value, unit, exact[0]), rough[0] - exact[0]);
                table.Add(
                    IsWithin(miss, unit * lowest.Bias!.Value + truncation),
                    NameOf(text), $"{exact[0]:F4}", $"{truncation:F4}", Table.Show(miss), $"{unit * lowest.Bias:F3}",
                    $"{exact[1] - exact[0]:F3}", $"{unit * (walks[1].Measured!.Value.Mean - walks[0].Measured!.Value.Mean):F3}");
            }
        }

        return table;

        static double Lowest(int[] species, double omegaY, int quanta)
        {
            var dot = new EllipticDot(coulomb: 1.5, thickness: 0.4, omegaY, quanta);
            return Enumerable.Range(0, 4).Min(parities => dot.Lowest(species, parities % 2, parities / 2));
        }
    }

    private static RunSettings Settings(string system, double temperature)
    {
        FermionSystem parsed = TestSystem.Parse(system);
        return new() { Method = Method.Correlated, System = parsed, Temperature = temperature / parsed.Stiffening };
    }

    private static string NameOf(string system)
    {
        string[] words = system.Split(' ');
        IEnumerable<string?> facts = words.Select((word, at) => word switch
        {
            "coulomb" => $"λ = {words[at + 1]}",
            "layer" => $"λ = {words[at + 1]}, z = {words[at + 2]}",
            "omega" => $"ω = 1 : {words[at + 1]}{(words[0] == "3D" ? $" : {words[at + 2]}" : "")}",
            "field" => $"ω_c = {words[at + 1]}",
            _ => null,
        });
        return string.Join(", ", [words[0], words[1].Replace("+", " + "), .. facts.OfType<string>()]);
    }

    private static Estimate FreeEnergyOf(Averages averages) => averages.Find("free_energy")!.Values[0];

    private static Estimate Miss(Estimate value, double unit, double exact) => new(unit * value.Mean - exact, unit * value.Error);

    private static bool IsWithin(Estimate miss, double allowance) => Math.Abs(miss.Mean) <= 3 * (miss.Error ?? 0) + allowance;
}
