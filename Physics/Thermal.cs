using System.Buffers.Binary;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using System.Text;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics;

/// <summary>A system's thermodynamics in one call: it runs replicas in parallel, averages them and judges the result.</summary>
/// <remarks>It stores nothing. For work that must outlive its process, use <see cref="Simulation"/> or the thermostat command.</remarks>
public static class Thermal
{
    private const double UsualLength = 2_000;

    // A point whose error bars carry a warning never meets its target, and must still end.
    private const double LengthWithATarget = 1_000_000;

    /// <summary>The averages at one temperature.</summary>
    /// <param name="system">From <see cref="Trapped"/>, or written out.</param>
    /// <param name="temperature">In ħω; 0 for the ground state.</param>
    /// <param name="options">Null takes their defaults.</param>
    /// <param name="cancellation">Stops the runs within a step.</param>
    /// <exception cref="ArgumentException">A setting or an option is outside its range.</exception>
    /// <exception cref="RunFailedException">A run cannot go on.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static ThermalResult Run(
        FermionSystem system, double temperature, ThermalOptions? options = null, CancellationToken cancellation = default) =>
        Curve(system, [temperature], options, cancellation)[0];

    /// <summary>The averages at several temperatures, from cold to hot, with what neighbours give together, such as ΔE/ΔT.</summary>
    /// <inheritdoc cref="Run" path="/exception"/>
    public static IReadOnlyList<ThermalResult> Curve(
        FermionSystem system, IEnumerable<double> temperatures, ThermalOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(temperatures);
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Replicas);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        if (options is not { TargetEnergyError: null or > 0, TargetOccupationError: null or > 0 })
        {
            throw new ArgumentException("A target error must be above 0, or null.", nameof(options));
        }

        RunPlan[] plans = [.. temperatures.Distinct().Order().Select(temperature => Plan(system, temperature, options))];
        AnalysedPoint[] points =
            [.. plans.Select(plan => new AnalysedPoint(plan.Settings, Sample(plan, options, cancellation), Curve: system))];
        return [.. points.Zip(
            Analysis.Of(points, new(Effort.Quick, options.Threads, Stop: cancellation)).Verdicts,
            (point, verdict) => new ThermalResult(point.Settings, point.Averages!, verdict))];
    }

    /// <summary>Runs every spin sector of some numbers of spin-½ fermions, and sums them as <see cref="Judge.Totals"/> does.</summary>
    /// <param name="system">Gives the trap and the forces. Its species are ignored.</param>
    /// <param name="fermions">The numbers. A chemical potential needs N − 1 among them, and an addition energy N + 1 too.</param>
    /// <param name="temperature">In ħω.</param>
    /// <param name="zeemanEnergy">g μ_B B in ħω.</param>
    /// <param name="options">For each sector; null takes their defaults. The method must be one that measures free energies.</param>
    /// <param name="cancellation">Stops the runs within a step.</param>
    /// <inheritdoc cref="Run" path="/exception"/>
    public static IReadOnlyList<SpinTotal> Totals(
        FermionSystem system, IEnumerable<int> fermions, double temperature, double zeemanEnergy = 0, ThermalOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(fermions);
        options ??= new();
        int[] numbers = [.. fermions.Distinct()];
        if (numbers.Any(number => number is < 1 or > FermionSystem.MaxPerSpecies))
        {
            throw new ArgumentException($"Each number of fermions must be from 1 to {FermionSystem.MaxPerSpecies}.", nameof(fermions));
        }

        if (options.Method?.Takes(SettingName.FreeEnergy) == false)
        {
            throw new ArgumentException("Sectors are weighed by their free energies. Use Correlated or Collapse.", nameof(options));
        }

        Verdict RunSector(int[] species)
        {
            // The totals' errors take the sectors as independent, so no two may share their random numbers.
            ThermalOptions own = options with
            {
                Seed = (long)Hash(Invariant($"{options.Seed} {string.Join('+', species)}")),
                Adjust = settings => (options.Adjust?.Invoke(settings) ?? settings) with { FreeEnergy = true },
            };
            return Run(system with { Species = species }, temperature, own, cancellation).Verdict;
        }

        return Judge.Totals(numbers.SelectMany(SpinSectors.Of).Select(RunSector), zeemanEnergy);
    }

    private static RunPlan Plan(FermionSystem system, double temperature, ThermalOptions options)
    {
        var settings = new RunSettings { Method = options.Method ?? Method.Correlated, Temperature = temperature, System = system };
        if (options.Method is null && !settings.IsGroundState && (settings.Problems().Count > 0 || system.IsFree))
        {
            settings = settings with { Method = Method.Collapse };
        }

        var plan = RunPlan.Of((options.Adjust?.Invoke(settings) ?? settings).Validated(), Defaults.Current);
        return LengthOf(options) >= plan.Settings.BurnIn + 1
            ? plan.WithSeed(SeedOf(plan, options, replica: 0))
            : throw new ArgumentException(
                Invariant(
                    $"A Length of {LengthOf(options)} leaves nothing to average after a burn-in of {plan.Settings.BurnIn}. Raise it."),
                nameof(options));
    }

    private static bool HasTarget(ThermalOptions options) => (options.TargetEnergyError ?? options.TargetOccupationError) is not null;

    private static double LengthOf(ThermalOptions options) => options.Length ?? (HasTarget(options) ? LengthWithATarget : UsualLength);

    private static ulong SeedOf(RunPlan plan, ThermalOptions options, int replica) =>
        Hash(Invariant($"{options.Seed} {plan.Settings.Temperature} {replica}"));

    private static ulong Hash(string text) => BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>All replicas climb the ladder of <see cref="Precision"/> together, so threads and timing change no result.</summary>
    private static Averages Sample(RunPlan plan, ThermalOptions options, CancellationToken cancellation)
    {
        RunSettings settings = plan.Settings;
        Simulation[] runs =
            [.. Enumerable.Range(0, options.Replicas).Select(replica => new Simulation(plan.WithSeed(SeedOf(plan, options, replica))))];
        bool looksOnTheWay = HasTarget(options) || options.Progress is not null;
        for (double length = 0, full = LengthOf(options); ;)
        {
            length = looksOnTheWay ? Math.Min(full, Precision.NextCheck(settings.Method, settings.BurnIn!.Value, length)) : full;
            Advance(runs, length, options.Threads, cancellation);
            Averages averages = Reduction.Of(settings, [.. runs.Select(run => run.Record())])!;
            options.Progress?.Report(new(settings.Temperature, length, new(averages.Energy.Mean, averages.Energy.Error)));
            if (length >= full
                || (HasTarget(options) && Precision.Meets(averages, options.TargetOccupationError, options.TargetEnergyError)))
            {
                return averages;
            }
        }
    }

    private static void Advance(Simulation[] runs, double length, int threads, CancellationToken cancellation)
    {
        try
        {
            Parallel.ForEach(runs, new ParallelOptions { MaxDegreeOfParallelism = threads }, run => run.AdvanceTo(length, cancellation));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
