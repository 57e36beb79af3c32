namespace OrleansThermostat.Physics.Plans;

/// <summary>The one version number of all that is stored: a sweep's records, its runs' checkpoints and their plans.</summary>
internal static class StoredFormat
{
    /// <summary>The format that this version writes. Only a test raises it, to show that earlier stores do not notice.</summary>
    /// <remarks>Once a format is released, a change that its version would misread takes a new one, as does a new default.</remarks>
    public static int Newest { get; set; } = 4;
}
