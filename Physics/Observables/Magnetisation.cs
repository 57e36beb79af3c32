using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The determinants' L_z, and their orbital magnetisation M = −∂F/∂ω_c.</summary>
/// <remarks>
/// Near a crossing of levels they hang on how often each state is sampled, which a softened force gets wrong. So where there are walks,
/// each determinant counts with its true weight R. Only the difference that this makes is taken from the few samples that have a walk.
/// </remarks>
internal sealed class Magnetisation(Trap trap) : IPacketObservable
{
    // Three numbers each for all samples, for those with a walk, and for those times R.
    private const int Moment = 0, AngularMomentum = 1, Count = 2, Walked = 3, Weighed = 6;

    public string Name => Observable.Magnetisation;

    public int Size => Weighed + 3;

    public static Measurement[] Describe(Estimate moment, Estimate angularMomentum) =>
    [
        new() { Name = Observable.Magnetisation, Title = "Magnetisation", Values = [moment] },
        new() { Name = Observable.AngularMomentum, Title = "Angular momentum", Values = [angularMomentum] },
    ];

    public void Measure(Sample sample, Span<double> values)
    {
        double turns = sample.Equations.Turns;
        values[AngularMomentum] =
            trap.IsRound ? turns : trap.AngularMomentum(turns, sample.Equations.Squares(0), sample.Equations.Squares(1));
        values[Moment] = trap.Magnetisation(values[AngularMomentum], sample.Equations.SquaredRadii);
        values[Count] = 1;
        for (int at = 0; at < Walked && sample.Walked is { } own; at++)
        {
            (values[Walked + at], values[Weighed + at]) = (values[at], values[at] * Math.Exp(WalkWeight.Bounded(own.LogCorrelation)));
        }
    }

    public IEnumerable<Measurement> Report(Means means) => Describe(Mean(means, Moment), Mean(means, AngularMomentum));

    private static Estimate Mean(Means means, int at) => means[Weighed + Count].Mean > 0
        ? means.Of(mean => mean(at) + mean(Weighed + at) / mean(Weighed + Count) - mean(Walked + at) / mean(Walked + Count))
        : means[at];
}
