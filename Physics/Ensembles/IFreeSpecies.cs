namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The canonical ensemble of one species of free fermions, at one temperature.</summary>
internal interface IFreeSpecies
{
    /// <summary>The shells that hold anything.</summary>
    int Shells { get; }

    double Energy { get; }

    double HeatCapacity { get; }

    double AngularMomentum => 0;

    /// <summary>The mean over the shell's states.</summary>
    double Occupation(int shell);
}

/// <summary>The same in a magnetic field, where the shells' mean occupations do not give the density.</summary>
internal interface ISpeciesInField : IFreeSpecies
{
    /// <summary>Fermions per unit area.</summary>
    double Density(double radius);
}
