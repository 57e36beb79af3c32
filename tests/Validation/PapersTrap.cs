namespace OrleansThermostat.Validation;

internal static class PapersTrap
{
    /// <summary>ħω in MeV.</summary>
    public const double Quantum = 8;

    /// <summary>In MeV.</summary>
    public static double[] Temperatures { get; } = [5, 10, 20, 30];
}
