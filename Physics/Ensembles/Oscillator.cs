namespace OrleansThermostat.Physics.Ensembles;

/// <summary>One particle in the trap.</summary>
internal static class Oscillator
{
    private const double Huge = 1e100;

    /// <summary>The position, and equally the wave number, beyond which the lowest levels vanish to rounding.</summary>
    public static double Reach(int levels) => Math.Sqrt(2 * levels) + 6;

    /// <summary>ψ_n(x) of the lowest levels.</summary>
    public static double[] Eigenfunctions(double x, int levels)
    {
        // Far out ψ₀ underflows while high levels are still large, so the recurrence carries its scale apart.
        double[] values = new double[levels];
        double logScale = -0.5 * x * x - 0.25 * Math.Log(Math.PI);
        double scale = Math.Exp(logScale), previous = 0, current = 1;
        for (int n = 0; n < levels; n++)
        {
            values[n] = scale * current;
            (previous, current) = (current, (Math.Sqrt(2) * x * current - Math.Sqrt(n) * previous) / Math.Sqrt(n + 1));
            if (Math.Abs(current) > Huge)
            {
                (previous, current) = (previous / Huge, current / Huge);
                logScale += Math.Log(Huge);
                scale = Math.Exp(logScale);
            }
        }

        return values;
    }
}
