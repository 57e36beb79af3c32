using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>A level of the relative motion, with ⟨r²⟩ of the distance.</summary>
internal readonly record struct RelativeLevel(double Energy, double SquaredDistance);

/// <summary>The levels of one partial wave, ascending, without a field's −νL_z.</summary>
internal sealed record Ladder(int AngularMomentum, IReadOnlyList<RelativeLevel> Levels);

/// <summary>The levels of two fermions' relative motion up to an energy. Like fermions have only the odd partial waves.</summary>
internal sealed record RelativeSpectrum(FermionSystem System, double Ceiling, IReadOnlyList<Ladder> Ladders)
{
    // Levels times steps: a few seconds.
    private const long MostWork = 20_000_000;

    // ⟨r²⟩ = 2 ∂E/∂ω (Hellmann and Feynman), by a central difference of this half width.
    private const double Detuning = 3e-4;

    /// <summary>From one partial wave to the next.</summary>
    public int Stride => System.Species.Count == 1 ? 2 : 1;

    /// <summary>The states of one level: ±l in a plane, 2l + 1 in space. A line has only the parities l = 0 and 1.</summary>
    public static int Degeneracy(int dimensions, int l) => dimensions switch
    {
        1 => l < 2 ? 1 : 0,
        2 => l == 0 ? 1 : 2,
        _ => 2 * l + 1,
    };

    /// <summary>The states of one level of a partial wave, by the L_z with which a magnetic field parts them.</summary>
    public (int Turns, int Count)[] StatesOf(int l) =>
        System.Trap.HasField && l > 0 ? [(l, 1), (-l, 1)] : [(0, Degeneracy(System.Dimensions, l))];

    /// <summary>The lowest level; null if the force would need too many steps.</summary>
    public static double? Ground(FermionSystem system)
    {
        int l = system.Species.Count == 1 ? 1 : 0;
        for (double ceiling = 8; ceiling < 1e12; ceiling *= 2)
        {
            if (RadialMesh.Below(system.ActiveForces, ceiling, coarseness: 1) is not { } mesh)
            {
                return null;
            }

            if (new PartialWave(mesh, system.Dimensions, l) is { Count: > 0 } wave)
            {
                // A deep level needs a mesh that starts closer to the origin.
                double rough = wave.Level(0, 1, l + system.Dimensions / 2.0);
                return rough > -1 ? rough
                    : RadialMesh.Below(system.ActiveForces, rough + 8, coarseness: 1) is { } deep
                        ? new PartialWave(deep, system.Dimensions, l).Level(0, 1, rough)
                        : null;
            }
        }

        return null;
    }

    /// <summary>Null if the force would need too many steps.</summary>
    public static RelativeSpectrum? Solve(FermionSystem system, double ground, double span, double coarseness)
    {
        List<Ladder> ladders = [];
        var spectrum = new RelativeSpectrum(system, ground + span, ladders);
        if (RadialMesh.Below(system.ActiveForces, spectrum.Ceiling, coarseness) is not { } mesh)
        {
            return null;
        }

        List<(int L, PartialWave Wave, int Count)> waves = [];
        long work = 0;
        for (int l = spectrum.Stride - 1; Degeneracy(system.Dimensions, l) > 0; l += spectrum.Stride)
        {
            var wave = new PartialWave(mesh, system.Dimensions, l);
            if (wave.Count is not (> 0 and var count))
            {
                break;
            }

            waves.Add((l, wave, count));
            if ((work += (long)count * mesh.Steps.Length) > MostWork)
            {
                return null;
            }
        }

        foreach ((int l, PartialWave wave, int count) in waves)
        {
            Func<int, double, double, double> level = l == 0 && system.ActiveForces is [{ HasNoRange: true } contact]
                ? (n, ω, _) => ω * ContactLevels.Even(contact.ContactStrength / Math.Sqrt(ω), n)
                : wave.Level;
            double guess = ladders.Count == 0 ? ground : ladders[^1].Levels[0].Energy + spectrum.Stride;
            ladders.Add(new Ladder(l, Climb(level, count, guess)));
        }

        return ladders.Count > 0 ? spectrum : null;
    }

    private static RelativeLevel[] Climb(Func<int, double, double, double> level, int count, double guess)
    {
        var levels = new RelativeLevel[count];
        for (int n = 0; n < count; n++)
        {
            double energy = level(n, 1, n == 0 ? guess : levels[n - 1].Energy + 2);
            double stiffer = level(n, 1 + Detuning, energy + Detuning * Math.Max(0, energy));
            double softer = level(n, 1 - Detuning, 2 * energy - stiffer);
            levels[n] = new(energy, Math.Max(0, stiffer - softer) / Detuning);
        }

        return levels;
    }
}
