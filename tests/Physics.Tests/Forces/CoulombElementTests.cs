using System.Numerics;
using MathNet.Numerics.Integration;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Forces;

public sealed class CoulombElementTests
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);

    /// <summary>
    /// On circles through both series and across their border, with the width turned so that every root changes its phase.
    /// </summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Element_AnywhereInTheComplexPlane_MatchesItsIntegral(int dimensions)
    {
        var batch = new ElementBatch(dimensions, widths: 1);
        double[] radii = [0, 1e-9, .. Enumerable.Range(1, 26).Select(r => r - 1e-3), 24, 24.001, 30, 50, 200, 3000];
        foreach ((double radius, int step) in radii.SelectMany(radius => Enumerable.Range(-20, 41).Select(step => (radius, step))))
        {
            Complex y = Complex.FromPolarCoordinates(radius, Math.PI * step / 20), width = new(1.3, 2 * Math.Sin(step));

            // For Re y < 0 the overlaps are as small as the function is large.
            Complex exponent = new(Math.Min(y.Real, 0), 0.3);
            Elements element = batch[0];
            (element[Part.SquaredDistance], element[Part.Width]) = (y * width, width);
            (element[Part.Exponent], element[Part.Prefactor]) = (exponent, Complex.One);
            batch.Apply(ElementBatch.LoopsOf(new CoulombForce(1)), Lanes.Count);

            (Complex shape, Complex fall) = Integrate(dimensions, y, exponent);
            Complex amplitude = 2 / Complex.Sqrt(Math.PI * width);
            void Holds(Part part, Complex expected, double scale) => Assert.True(
                (ComplexVector.Sum(element[part]) / Lanes.Count - expected).Magnitude < 1e-9 * scale * (amplitude * shape).Magnitude,
                $"{part} at y = {y}");

            Holds(Part.Value, amplitude * shape, 1);
            Holds(Part.Fall, amplitude * fall / width, 1);
            Holds(Part.ByWidth, amplitude * (y * fall - shape / 2) / width, 1 + radius);
        }
    }

    // In two dimensions u = sin θ takes the weight away.
    private static (Complex Shape, Complex Fall) Integrate(int dimensions, Complex y, Complex exponent)
    {
        int panels = 2 + (int)(y.Magnitude / 6);
        Complex shape = 0, fall = 0;
        for (int panel = 0; panel < panels; panel++)
        {
            for (int node = 0; node < Rule.Order; node++)
            {
                double t = (panel + Rule.GetAbscissa(node)) / panels, u = dimensions == 2 ? Math.Sin(Math.PI / 2 * t) : t;
                Complex term = (dimensions == 2 ? Math.PI / 2 : 1) * Rule.GetWeight(node) / panels * Complex.Exp(exponent - y * u * u);
                (shape, fall) = (shape + term, fall + u * u * term);
            }
        }

        return (shape, fall);
    }
}
