namespace OrleansThermostat.Physics.Thermostats;

/// <summary>The constants of a Markov chain of cooled packets, in oscillator units.</summary>
/// <param name="Temperature">Each sample cools through the imaginary time 1/2T.</param>
/// <param name="LabelWidth">Of the packets that it collapses onto.</param>
/// <param name="Metropolis">Whether it tests each new sample.</param>
/// <param name="BurnIn">In samples.</param>
/// <param name="Seed">Of every draw.</param>
internal sealed record ChainSettings(double Temperature, double LabelWidth, bool Metropolis, double BurnIn, ulong Seed);
