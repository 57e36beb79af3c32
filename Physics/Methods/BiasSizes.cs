namespace OrleansThermostat.Physics.Methods;

/// <summary>How far a method's results at one point may be off however long it runs, in the point's oscillator units.</summary>
/// <remarks>The sizes follow from the system and the temperature. No measured value of the point enters.</remarks>
/// <param name="Energy">Of the energy, and of the free energy.</param>
/// <param name="AngularMomentum">In a magnetic field; null where it is not known.</param>
/// <param name="Magnetisation">Likewise.</param>
internal sealed record BiasSizes(double Energy, double? AngularMomentum = null, double? Magnetisation = null);
