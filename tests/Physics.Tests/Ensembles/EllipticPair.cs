namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>Canonical averages of two unlike electrons in an elliptic layer with a field, in the units of its x axis.</summary>
internal sealed record EllipticPair(double Energy, double FreeEnergy, double HeatCapacity, double Magnetisation, double MeanSquaredRadius)
{
    /// <summary>With (x₁ ± x₂)/√2 for coordinates, the centre of mass is one free particle, and the distance is one in V(√2 r).</summary>
    public static EllipticPair Solve(double coulomb, double thickness, double omegaY, double field, double temperature, int quanta)
    {
        var basis = new EllipticBasis(omegaY, field, quanta);
        EllipticPair Of(Func<double, double>? potential)
        {
            EllipticBasis.Level[] levels = [.. basis.Solve(parity: 0, potential), .. basis.Solve(parity: 1, potential)];
            double sum = levels.Sum(level => Math.Exp(-level.Energy / temperature));
            double Mean(Func<EllipticBasis.Level, double> of) => levels.Sum(at => of(at) * Math.Exp(-at.Energy / temperature)) / sum;
            double energy = Mean(level => level.Energy), squares = Mean(level => level.SquaredRadius);
            return new(
                energy, -temperature * Math.Log(sum), Mean(level => Math.Pow((level.Energy - energy) / temperature, 2)),
                0.5 * Mean(level => level.AngularMomentum) - 0.25 * field * squares, squares / 2);
        }

        (EllipticPair centre, EllipticPair relative) = (Of(null), Of(r => coulomb / Math.Sqrt(2 * r * r + thickness * thickness)));
        return new(
            centre.Energy + relative.Energy, centre.FreeEnergy + relative.FreeEnergy, centre.HeatCapacity + relative.HeatCapacity,
            centre.Magnetisation + relative.Magnetisation, centre.MeanSquaredRadius + relative.MeanSquaredRadius);
    }
}
