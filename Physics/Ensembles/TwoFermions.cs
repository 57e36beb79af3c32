using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>Canonical averages of two fermions, with estimates of their errors.</summary>
/// <param name="Averages">From the finer of two solutions.</param>
/// <param name="Spectrum">The ten lowest states.</param>
/// <param name="Truncation">Twice the change from steps twice as long and a quarter less of the spectrum.</param>
internal sealed record TwoFermionEnsemble(PairAverages Averages, IReadOnlyList<Level> Spectrum, Truncation Truncation);

/// <summary>Two fermions with any force. The centre of mass separates, and their distance obeys a radial equation.</summary>
/// <remarks>An instance keeps its spectra for further temperatures, and may be shared between threads.</remarks>
internal sealed class TwoFermions(FermionSystem system)
{
    // The span of the spectrum, in T, that is wanted and that is needed.
    private const double AmpleSpan = 20;
    private const double LeastSpan = 8;

    // What the roots' accuracy leaves, as a share of the energy.
    private const double Rounding = 1e-8;

    private const string TooStrong = "The force is too strong for the two-body equation.";

    private readonly Lazy<double?> _ground = new(() => RelativeSpectrum.Ground(system));
    private readonly ConcurrentDictionary<int, Lazy<(RelativeSpectrum? Fine, RelativeSpectrum? Rough)>> _spectra = new();

    // A plane and space have a number of levels that grows with the square of the span.
    private int[] Spans => system.Dimensions == 1 ? [32, 128, 320, 800] : [24, 48, 80, 128];

    /// <summary>Gives the ensemble at a temperature in ħω, or says in a sentence why it cannot.</summary>
    public bool TrySolve(double temperature, [NotNullWhen(true)] out TwoFermionEnsemble? ensemble, [NotNullWhen(false)] out string? reason)
    {
        ensemble = null;
        double spacing = system.Trap.SlowFrequency;
        int span = Spans.FirstOrDefault(span => span * spacing >= AmpleSpan * temperature, Spans[^1]);
        if (span * spacing < LeastSpan * temperature)
        {
            reason = Invariant(
                $"The gas is too hot for the two-body equation, which reaches T = {span * spacing * system.Stiffening / LeastSpan:G3} ħω.");
            return false;
        }

        if (_spectra.GetOrAdd(span, _ => new(() => Solve(span))).Value is not ({ } fine, { } rough))
        {
            reason = TooStrong;
            return false;
        }

        (PairAverages best, PairAverages check) = (PairAverages.Of(fine, temperature), PairAverages.Of(rough, temperature));
        double Error(double first, double second) => 2 * Math.Abs(first - second) + Rounding * (1 + Math.Abs(best.Energy));
        double EntropyOf(PairAverages pair) => (pair.Energy - pair.FreeEnergy) / temperature;
        double MagnetisationOf(PairAverages pair) => system.Trap.Magnetisation(pair.AngularMomentum, 2 * pair.MeanSquaredRadius);
        Level[] levels =
        [
            .. LowestLevels(fine).Zip(LowestLevels(rough), (level, other) => level with { Truncation = Error(level.Energy, other.Energy) }),
        ];
        var errors = new Truncation(
            span, Error(best.Energy, check.Energy), Error(best.HeatCapacity, check.HeatCapacity), Occupations: double.NaN,
            levels.Max(level => level.Truncation))
        {
            MeanSquaredRadius = Error(best.MeanSquaredRadius, check.MeanSquaredRadius),
            FreeEnergy = Error(best.FreeEnergy, check.FreeEnergy),
            Entropy = Error(EntropyOf(best), EntropyOf(check)),
            AngularMomentum = Error(best.AngularMomentum, check.AngularMomentum),
            Magnetisation = Error(MagnetisationOf(best), MagnetisationOf(check)),
        };
        bool isSettled = Math.Max(errors.Energy / Math.Max(1, temperature), errors.HeatCapacity) <= Truncated.Acceptable;
        (ensemble, reason) = isSettled ? (new TwoFermionEnsemble(best, levels, errors), null) : (default(TwoFermionEnsemble), TooStrong);
        return isSettled;
    }

    private (RelativeSpectrum?, RelativeSpectrum?) Solve(int span) =>
        _ground.Value is { } ground && RelativeSpectrum.Solve(system, ground, span, coarseness: 1) is { } fine
            ? (fine, RelativeSpectrum.Solve(system, ground, 0.75 * span, coarseness: 2))
            : (null, null);

    // An odd wave is antisymmetric in space, and so a triplet.
    private Level[] LowestLevels(RelativeSpectrum spectrum) => Level.Lowest(
        system.Trap,
        from ladder in spectrum.Ladders
        let wave = ladder.AngularMomentum
        from level in ladder.Levels.Take(Level.Reported)
        from state in Enumerable.Range(0, Math.Min(Level.Reported, RelativeSpectrum.Degeneracy(system.Dimensions, wave)))
        select Level.Internal(system.Trap, level.Energy + system.Dimensions / 2.0, spin: wave % 2, turns: state == 0 ? wave : -wave));
}
