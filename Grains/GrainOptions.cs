namespace OrleansThermostat.Grains;

/// <summary>What the grains need to know about the silo that hosts them.</summary>
/// <param name="SiloName">The silo's name in statuses.</param>
/// <param name="Threads">Its compute threads; 0 for a silo that only shows or manages sweeps.</param>
/// <param name="Embedded">
/// Whether the silo lives in a command's process. It then runs only the sweeps that it is told to, and trusts no file that it finds.
/// </param>
internal sealed record GrainOptions(string SiloName, int Threads, bool Embedded);
