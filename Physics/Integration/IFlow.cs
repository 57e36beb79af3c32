using System.Numerics;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Integration;

/// <summary>The equations dy/dt = L y + f(y, t) with a constant, diagonal L.</summary>
internal interface IFlow
{
    /// <summary>L's diagonal: one entry for each vector of a state.</summary>
    IReadOnlyList<Complex> FreeRates { get; }

    /// <summary>The columns of a state that are not padding, in an order that does not depend on the vectors' width.</summary>
    IEnumerable<int> Columns { get; }

    double LongestStep { get; }

    /// <summary>Two functions of the state last given to <see cref="TryRate"/>, to be integrated over time.</summary>
    Vector128<double> Integrands { get; }

    /// <summary>Sets t for the following calls. Most flows do not depend on it.</summary>
    void MoveTo(double time)
    {
    }

    /// <summary>Computes f(y). False where it is not defined, which for a trial state only means a shorter step.</summary>
    bool TryRate(ComplexRow state, ComplexRow rate);

    /// <summary>The size of an error at the state last given to <see cref="TryRate"/>, to be held below the tolerance.</summary>
    double ErrorSize(ComplexRow state, ComplexRow error);
}
