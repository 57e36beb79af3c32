using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets one point's occupations and its density beside those of the ideal gas, and beside exact ones if any are known.</summary>
/// <remarks>An occupation is the mean number of fermions in one state of a shell of the trap. All values are in oscillator units.</remarks>
/// <param name="averages">What the runs measured; null gives the references alone.</param>
/// <param name="reference">What is known of the system at this temperature. Only a diagonalisation has exact profiles.</param>
/// <param name="allowance">
/// The absolute bias that an occupation may have from the run's numerics. A distance is the difference from the reference in units of
/// √(error² + allowance²). Null gives no distances.
/// </param>
internal sealed class ProfileComparer(Averages? averages, Reference reference, double? allowance)
{
    private readonly FermionSystem _system = reference.System;
    private readonly FreeGas _ideal = reference.Ideal;
    private readonly double _temperature = reference.SolvedTemperature;

    // The lists end where next to no fermions are left above them.
    private readonly int _shells = ListedShells.Count(reference, averages);

    // Some methods correct the occupations for correlations, but only in the lowest shells.
    private readonly CorrectedShells? _corrected = averages?.Find(Observable.Occupations)?.Corrected;

    private Axis Levels => Axis.Index("level", _shells);

    /// <summary>The occupations, averaged over the species.</summary>
    public Comparison Occupations()
    {
        double[] ideal = _ideal.Occupations(_temperature, _shells);
        double[]? exact = reference.Diagonalised?.Occupations(_shells);
        Quantity At(int shell) => Quantity.Judged(Entry(averages?.Occupations, shell), ideal[shell], exact?[shell], AllowanceOf(shell));
        return new()
        {
            Name = Observable.Occupations,
            Title = "Occupations",
            Reference = reference.ProfileKind,
            Axes = [Levels],
            Values = [.. Enumerable.Range(0, _shells).Select(At)],
        };
    }

    /// <summary>The occupations species by species; null for a single species of which nothing was measured.</summary>
    public Comparison? SpeciesOccupations()
    {
        Measurement? measured = averages?.Find(Observable.SpeciesOccupations);
        if (measured is null && _system.Species.Count == 1)
        {
            return null;
        }

        // The measurement has a row of shells for each species, which may be shorter or longer than the listed ones.
        int recorded = measured?.Axes[^1].Values.Count ?? 0;
        List<Quantity> values = [];
        for (int species = 0; species < _system.Species.Count; species++)
        {
            foreach ((int shell, double ideal) in _ideal.Occupations(_temperature, _shells, species).Index())
            {
                Estimate? value = shell < recorded ? Entry(measured?.Values, species * recorded + shell) : null;
                values.Add(new(value, ideal, Exact: null, Distance: null));
            }
        }

        // No exact values stand in this list, so it must not claim a diagonalisation as its reference.
        return new()
        {
            Name = Observable.SpeciesOccupations,
            Title = "Occupations of each species",
            Reference = reference.ProfileKind == ReferenceKind.Diagonalisation ? ReferenceKind.Unknown : reference.ProfileKind,
            Axes = [Axis.Index("species", _system.Species.Count), Levels],
            Values = values,
        };
    }

    /// <summary>The density along the line, or against the radius in a plane or in space.</summary>
    public Comparison Density()
    {
        IReadOnlyList<double> positions = averages?.Positions ?? PositionsWithoutARun();
        double[] ideal = _ideal.Density(_temperature, positions);
        double[]? exact = reference.Diagonalised?.Density(positions);
        Quantity At(int point) => new(Entry(averages?.Density, point), ideal[point], exact?[point], Distance: null);
        return new()
        {
            Name = Observable.Density,
            Title = "Density",
            Dimension = new(Energy: 0, Length: -_system.Dimensions),
            Reference = reference.ProfileKind,
            Axes = [new Axis(_system.Dimensions == 1 ? "position" : "radius", new(Energy: 0, Length: 1), positions)],
            Values = [.. Enumerable.Range(0, positions.Count).Select(At)],
        };
    }

    /// <summary>The density along one axis of a stretched trap.</summary>
    public Comparison AxisDensity(int axis)
    {
        // Without a run, the places are those that a run of the ideal gas would have.
        FermionSystem free = _system with { Forces = [] };
        Grids GridsOfFreeGas() => GridSizing.For(free, _temperature, start: [], overheating: 1);
        Measurement shape = averages?.Find(Observable.AxisDensity(axis))
            ?? new Density(free, GridsOfFreeGas(), PositionSource.ClosedForm, axis).Describe([]);
        double[] ideal = _ideal.AxisDensity(_temperature, axis, shape.Axes[0].Values);
        return ReferenceComparer.WithoutReference(shape) with
        {
            Reference = reference.ProfileKind,
            Values = [.. ideal.Select((density, point) => new Quantity(Entry(shape.Values, point), density, Exact: null, Distance: null))],
        };
    }

    /// <summary>A density species by species, on the places of the whole one.</summary>
    /// <returns>Null for a single species, and for runs that began without it.</returns>
    public Comparison? SpeciesDensity(Comparison whole, int? axis)
    {
        Measurement? measured = averages?.Find(Observable.SpeciesDensity(axis));
        if (_system.Species.Count == 1 || (averages is not null && measured is null))
        {
            return null;
        }

        IEnumerable<double> ideal =
            _system.Species.SelectMany((_, species) => _ideal.Profile(_temperature, axis, whole.Axes[0].Values, species));
        return whole with
        {
            Name = Observable.SpeciesDensity(axis),
            Title = $"{whole.Title} by species",
            Axes = [Axis.Index("species", _system.Species.Count), .. whole.Axes],
            Values = [.. ideal.Select((density, at) => new Quantity(Entry(measured?.Values, at), density, Exact: null, Distance: null))],
        };
    }

    /// <summary>The fermions above the listed shells, by the measured, the ideal and the exact occupations.</summary>
    public Quantity RestAbove(Comparison occupations)
    {
        double Rest(Func<Quantity, double?> occupation, double displaced = 0) =>
            ListedShells.Rest(_system, occupations.Values.Select(shell => occupation(shell) ?? 0), displaced);

        // A correction moves fermions out of the lowest shells, and no higher shell shows them. They are subtracted from the rest, which
        // is only to say whether the list is long enough.
        Estimate? measured = averages?.Occupations is not [_, ..]
            ? null
            : new Estimate(Rest(shell => shell.Measured?.Mean, _corrected?.Displaced ?? 0), null);
        double? exact = reference.Diagonalised is null ? null : Rest(shell => shell.Exact);
        return new(measured, Rest(shell => shell.Ideal), exact, Distance: null);
    }

    private static Estimate? Entry(IReadOnlyList<Estimate>? values, int index) => index < values?.Count ? values[index] : null;

    /// <summary>A shell gets no distance from its reference where its error cannot measure one.</summary>
    private double? AllowanceOf(int shell)
    {
        bool isLeftUncorrected = _corrected is not null && shell >= _corrected.Count;

        // A shell that too few samples have reached gets no error. That differs from a frozen gas, in which no shell has one.
        // A shell that no sample has reached is still judged: the allowance includes what one more sample could add to it.
        bool lacksError = Entry(averages?.Occupations, shell) is { Error: null, Mean: > 0 };
        bool isErrorWithheld = lacksError && averages!.Occupations.Any(other => other.Error is not null);
        return isLeftUncorrected || isErrorWithheld ? null : allowance;
    }

    /// <summary>These reach the classical turning point of the highest listed shell, and a little beyond.</summary>
    private double[] PositionsWithoutARun()
    {
        const int Steps = 120;
        double extent = Math.Sqrt(2 * _shells) + 1.5;
        double At(int step) => _system.Dimensions == 1 ? extent * (2 * step - Steps) / Steps : extent * step / Steps;
        return [.. Enumerable.Range(0, Steps + 1).Select(At)];
    }
}
