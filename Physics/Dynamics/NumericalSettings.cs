namespace OrleansThermostat.Physics.Dynamics;

/// <summary>What keeps the integration accurate and well conditioned. Each method has its own defaults.</summary>
/// <param name="Tolerance">A step's error: a distance in Hilbert space, as a root mean square over the parameters.</param>
/// <param name="Barrier">λ in ħω: the energy λ Tr S⁻¹ keeps the packets linearly independent.</param>
/// <param name="MetricShift">ε: the share of each packet's own metric that is added to the fermions' metric.</param>
public sealed record NumericalSettings(double Tolerance, double Barrier, double MetricShift);
