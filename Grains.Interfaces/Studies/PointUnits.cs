using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The one conversion from the units of a study's keys to those of a point's runs.</summary>
/// <remarks>
/// Keys are read in the oscillator units of the bare trap, whose frequency is <c>system.omega</c>. Stiffer axes and a magnetic field raise
/// the trap's mean frequency, and runs work in the units of that. Stored points are found by their converted numbers, so the arithmetic
/// must keep its bits.
/// </remarks>
/// <param name="Bare">Relates the bare trap to the study's physical units.</param>
/// <param name="Shape">The point's trap without its field.</param>
/// <param name="Field">The point's <c>system.field</c>, in the study's unit; 0 without one.</param>
internal sealed record PointUnits(TrapUnits Bare, Trap Shape, double Field)
{
    /// <summary>The point's trap with its field.</summary>
    public Trap Trap => Shape.InField(Cyclotron);

    /// <summary>Relates the units of the point's runs to the study's physical units.</summary>
    public TrapUnits OfRuns => Bare with { Stiffening = Trap.Stiffening };

    private double Cyclotron => Field == 0 ? 0 : Bare.Cyclotron(Field);

    public static PointUnits Of(Study study, SweepPoint point)
    {
        Study own = study.At(point);
        var shape = new Trap((int)(point[StudyKeys.Dimensions] as double? ?? 1))
        {
            AspectY = AspectOf(point[StudyKeys.OmegaY] as double?, own.Omega),
            AspectZ = AspectOf(point[StudyKeys.OmegaZ] as double?, own.Omega),
        };
        return new(own.Trap, shape, point[StudyKeys.Field] as double? ?? 0);
    }

    /// <summary>An axis's frequency over that of the x axis. A trap is round even if the units have left a rounding error.</summary>
    public static double AspectOf(double? frequency, double omega) =>
        frequency is { } given && !SweptValue.DifferByRounding(given, omega) ? given / omega : 1;

    /// <summary>Converts the forces and the temperature. The settings of the method are taken as they are.</summary>
    public RunSettings Convert(RunSettings bare)
    {
        FermionSystem system = bare.System.Stretched(Shape.AspectY, Shape.AspectZ).InField(Cyclotron);
        return bare with { System = system, Temperature = bare.Temperature / system.Stiffening };
    }

    /// <summary>A length in the oscillator lengths of the point's runs, from those of the bare trap.</summary>
    public double LengthOfRuns(double bare) => bare * Math.Sqrt(OfRuns.Stiffening);

    /// <summary>g μ_B B in the units of the point's runs. In Hartree units the field is ω_c/ω, and μ_B B = ½ (m/m_e) ħω_c.</summary>
    public double ZeemanEnergy(double gFactor) => Bare.System == UnitSystem.Hartree
        ? 0.5 * gFactor * Bare.Mass * Cyclotron / OfRuns.Stiffening
        : TrapUnits.ZeemanEnergy(gFactor, Field) / OfRuns.Energy;
}
