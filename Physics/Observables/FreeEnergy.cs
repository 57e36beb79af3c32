using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Observables;

/// <summary>
/// F = −T (ln Z + ln⟨R⟩) and S = (E − F)/T, with Z of the chain's own weights from Bennett's ratio, and R from the walks.
/// </summary>
/// <remarks>
/// Each replica has its own Z₀ e^Δ, far beyond the range of numbers. It therefore records B in units of the nearest multiple of 200 in the
/// exponent, and again of the nearest one halfway between those. The replicas of a point always share one of the two.
/// </remarks>
/// <param name="temperature">T.</param>
/// <param name="every">The samples from one of the reference gas to the next.</param>
/// <param name="walked">Gives the energy of a method with walks; else null.</param>
internal sealed class FreeEnergy(double temperature, int every, CorrelatedEnergy? walked) : IPacketObservable
{
    private const int Weighed = 0, OfChain = 1, LogScale = 2, GasSamples = 3, OfGas = 4, Walks = 6, Correlation = 7, Energy = 8;

    private const double Spacing = 200;

    public string Name => Observable.FreeEnergy;

    public int Size => Energy + (walked?.Size ?? 1);

    public void Measure(Sample sample, Span<double> values)
    {
        if (sample.Bennett is var (ofChain, ofGas, logScale))
        {
            (values[Weighed], values[OfChain], values[LogScale], values[GasSamples]) = (1, ofChain, logScale, ofGas is null ? 0 : 1);
            for (int grid = 0; grid < 2; grid++)
            {
                values[OfGas + grid] = (ofGas ?? 0) * Math.Exp(logScale - Nearest(logScale, grid));
            }
        }

        if (sample.Walked is { } own)
        {
            (values[Walks], values[Correlation]) = (1, Math.Exp(WalkWeight.Bounded(own.LogCorrelation)));
        }

        values[Energy] = sample.Equations.OscillatorEnergy + sample.Equations.PairEnergy;
        walked?.Measure(sample, values[Energy..]);
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        double scale = means[LogScale].Mean / means[Weighed].Mean;
        int grid = Math.Abs(scale - Nearest(scale, 0)) <= Spacing / 4 ? 0 : 1;
        double Free(Func<int, double> mean) => -temperature * (Nearest(scale, grid)
            + Math.Log(mean(OfGas + grid) / mean(GasSamples) * (mean(Weighed) / mean(OfChain)))
            + (walked is null ? 0 : Math.Log(mean(Correlation) / mean(Walks))));
        double Mean(Func<int, double> mean) => walked?.Energy(index => mean(Energy + index)) ?? mean(Energy);

        Estimate free = means.Of(Free), entropy = means.Of(mean => (Mean(mean) - Free(mean)) / temperature);
        return double.IsFinite(free.Mean + entropy.Mean)
            ? [Energies.InQuanta(Name, "Free energy", free), new() { Name = Observable.Entropy, Title = "Entropy", Values = [entropy] }]
            : [];
    }

    public Convergence Judge(Means means, Convergence convergence) => means[Weighed].Mean > 0
        ? convergence with { Overlap = Math.Min(1, (1 + 1.0 / every) * means[OfChain].Mean / means[Weighed].Mean) }
        : convergence;

    private static double Nearest(double exponent, int grid) => Spacing * (Math.Round(exponent / Spacing - 0.5 * grid) + 0.5 * grid);
}
