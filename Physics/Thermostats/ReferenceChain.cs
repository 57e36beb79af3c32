using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>The collapse chain of a <see cref="IReferenceGas"/>. Its cooling is exact, so it needs no Metropolis test.</summary>
internal sealed class ReferenceChain : Workspace
{
    private readonly Species[] _species;
    private readonly CoherentDraw[] _draws;
    private readonly Packet[] _packets;
    private readonly ComplexRow _cooled;
    private readonly ComplexRow _drawn;
    private readonly int _vectors;

    public ReferenceChain(FermionSystem system, double labelWidth)
    {
        _species = Species.Of(system);
        _draws = [.. _species.Select(species => new CoherentDraw(species.Fermions, 1 / (labelWidth * labelWidth)))];
        _packets = new Packet[system.Fermions];
        _vectors = _species.Sum(species => species.Family.StateVectors);
        _cooled = NewRow(_vectors);
        _drawn = NewRow(_vectors);
    }

    /// <summary>ln W₀ of these labels; −∞ where rounding has made the cooled packets linearly dependent.</summary>
    public double LogWeight(IReferenceGas gas, ComplexRow labels)
    {
        double logWeight = 0;
        foreach (Species species in _species)
        {
            for (int k = 0; k < species.Family.Count; k++)
            {
                _packets[k] = species.Family.Read(labels + species.FirstVector, k);
                logWeight += gas.Cool(ref _packets[k], species.Family.Dimensions);
            }

            species.Family.Write(_packets, _cooled + species.FirstVector);
            logWeight += species.TryLoad(_cooled) ? species.Fermions.LogNorm : double.NegativeInfinity;
        }

        return logWeight;
    }

    /// <summary>Moves the labels on by some draws, and returns their ln W₀. Labels without a weight are not taken.</summary>
    public double Advance(IReferenceGas gas, ComplexRow labels, int draws, RandomStream random)
    {
        double logWeight = LogWeight(gas, labels);
        for (int draw = 0; draw < draws && double.IsFinite(logWeight); draw++)
        {
            for (int index = 0; index < _species.Length; index++)
            {
                _draws[index].Draw(ref random, _packets);
                _species[index].Family.Write(_packets, _drawn + _species[index].FirstVector);
            }

            logWeight = LogWeight(gas, _drawn);
            if (double.IsFinite(logWeight))
            {
                _drawn.CopyTo(labels, _vectors);
            }
            else
            {
                logWeight = LogWeight(gas, labels);
            }
        }

        return logWeight;
    }
}
