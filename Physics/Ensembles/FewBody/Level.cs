using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>One state of all fermions, in oscillator units and without the Zeeman energy. An undefined label is null.</summary>
/// <param name="Energy">With the field's −νL_z.</param>
/// <param name="Spin">The total spin S, where the species are the two directions of a spin ½.</param>
/// <param name="AngularMomentum">L_z in a plane.</param>
/// <param name="Parity">±1 on a line.</param>
internal sealed record Level(double Energy, double Spin, int? AngularMomentum, int? Parity)
{
    /// <summary>The length of a spectrum in the outputs.</summary>
    public const int Reported = 10;

    /// <summary>Those of the centre of mass. With any, the level is a copy of a lower one, whatever the force (Kohn's theorem).</summary>
    public int CentreQuanta { get; init; }

    /// <summary>The estimated error of the energy.</summary>
    public double Truncation { get; init; }

    /// <summary>A state whose centre of mass is at rest.</summary>
    /// <param name="trap">Decides the labels.</param>
    /// <param name="energy">Without the field's term.</param>
    /// <param name="spin">S.</param>
    /// <param name="turns">L_z in a plane, and on a line any number that is even just if the state is.</param>
    public static Level Internal(Trap trap, double energy, double spin, int turns) => new(
        energy - trap.Rotation * turns, spin, trap.Dimensions == 2 ? turns : null, trap.Dimensions == 1 ? (turns % 2 == 0 ? 1 : -1) : null);

    /// <summary>The lowest levels, ascending, when the centre of mass of each of these states may be excited too.</summary>
    public static Level[] Lowest(Trap trap, IEnumerable<Level> internalStates) =>
    [
        .. (from state in internalStates.OrderBy(state => state.Energy).Take(Reported)
            from quanta in Enumerable.Range(0, Reported)
            from place in Enumerable.Range(0, Math.Min(Reported, trap.ShellSize(quanta)))
            let turns = trap.Dimensions == 2 ? quanta - 2 * place : 0
            select state with
            {
                Energy = state.Energy + (quanta - trap.Rotation * turns),
                AngularMomentum = state.AngularMomentum + turns,
                Parity = quanta % 2 == 0 ? state.Parity : -state.Parity,
                CentreQuanta = quanta,
            }).OrderBy(level => level.Energy).Take(Reported),
    ];
}
