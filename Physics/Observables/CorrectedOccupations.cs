using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The occupations of the lowest shells with correlations. Higher shells keep the determinants' values.</summary>
/// <remarks>
/// Each is the determinants' mean over all samples, plus the walked estimate, less what the determinants alone give on the walked samples.
/// For each species and shell the numbers are those three, in that order.
/// </remarks>
internal sealed class CorrectedOccupations(FermionSystem system, SoftWalk walk) : IPacketObservable
{
    private const int Walks = 0, Weight = 1, FirstShell = 2;

    private readonly Trap _trap = system.Trap;
    private readonly int _species = system.Species.Count;

    public string Name => "corrected_occupations";

    public bool Amends => true;

    public int Size => FirstShell + 3 * _species * walk.Shells;

    public void Measure(Sample sample, Span<double> values)
    {
        if (sample.Walked is { } walked)
        {
            (values[Walks], values[Weight]) = (1, Math.Exp(WalkWeight.Bounded(walked.LogCorrelation)));
        }

        for (int entry = 0; entry < _species * walk.Shells; entry++)
        {
            (int species, int shell) = Math.DivRem(entry, walk.Shells);
            Span<double> own = values.Slice(FirstShell + 3 * entry, 3);
            own[0] = sample.Occupations[species][shell];
            if (sample.Walked is { Shells: { } shells, UncorrectedShells: var uncorrected })
            {
                own[1] = values[Weight] * shells[entry] / _trap.ShellSize(shell);
                own[2] = uncorrected?[entry] / _trap.ShellSize(shell) ?? own[0];
            }
        }
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        double Correction(Func<int, double> mean, int species, int shell) =>
            mean(Column(species, shell) + 1) / mean(Weight) - mean(Column(species, shell) + 2) / mean(Walks);
        double Corrected(Func<int, double> mean, int species, int shell) => mean(Column(species, shell)) + Correction(mean, species, shell);
        Estimate OfAll(int shell) => means.Of(mean => Enumerable.Range(0, _species).Average(species => Corrected(mean, species, shell)));

        Measurement all = means.Earlier(Observable.Occupations), each = means.Earlier(Observable.SpeciesOccupations);
        int levels = all.Values.Count;
        double displaced = -Enumerable.Range(0, _species * walk.Shells).Sum(entry =>
            _trap.ShellSize(entry % walk.Shells) * means.Of(mean => Correction(mean, entry / walk.Shells, entry % walk.Shells)).Mean);

        // A guide that is even or odd under the swap gives both species the same occupations.
        Estimate OfOne(int species, int shell) => walk.Swaps ? OfAll(shell) : means.Of(mean => Corrected(mean, species, shell));
        return
        [
            all with
            {
                Values = [.. all.Values.Select((value, shell) => shell < walk.Shells ? OfAll(shell) : value)],
                IsMeanField = false,
                Corrected = new(walk.Shells, displaced),
            },
            each with
            {
                Values = [.. each.Values.Select((value, at) => at % levels < walk.Shells ? OfOne(at / levels, at % levels) : value)],
                IsMeanField = false,
                Corrected = new(walk.Shells, displaced),
            },
        ];
    }

    private int Column(int species, int shell) => FirstShell + 3 * (species * walk.Shells + shell);
}
