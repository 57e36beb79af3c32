using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Evaluates Φ ± Φ̃ for two species of equal count, where Φ̃(x↑, x↓) = Φ(x↓, x↑), for one walker in each lane.</summary>
/// <remarks>The drift and the residual are those of Φ and Φ̃, mixed with the complex shares Φ/(Φ ± Φ̃) and ±Φ̃/(Φ ± Φ̃).</remarks>
internal sealed unsafe class SwappedGuideValues<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly int _coordinates;
    private readonly T* _swappedDrift;

    public SwappedGuideValues(Guide guide)
    {
        int half = guide.Species[1].FirstFermion;
        Matrices =
        [
            new(guide, guide.Species[0], 0), new(guide, guide.Species[1], half), new(guide, guide.Species[0], half),
            new(guide, guide.Species[1], 0),
        ];
        _coordinates = 2 * half * TSpace.Dimensions;
        _swappedDrift = New<T>(_coordinates);
        Shares = New<ComplexLanes<T>>(2);
    }

    /// <summary>The two of Φ, then the two of Φ̃.</summary>
    public SlaterMatrix<T, TSpace>[] Matrices { get; }

    /// <summary>Of Φ and of ±Φ̃ in their sum, as last evaluated.</summary>
    public ComplexLanes<T>* Shares { get; }

    /// <summary>The chance of the sign + for positions drawn from |Φ|²: |Φ + Φ̃|² / 2(|Φ|² + |Φ̃|²).</summary>
    [MethodImpl(Jit.Loop)]
    public T ChanceOfEven(T* positions)
    {
        Invert(positions, out ComplexLanes<T> own, out ComplexLanes<T> swapped);
        return 0.5 * (own + swapped).Norm / (own.Norm + swapped.Norm);
    }

    /// <inheritdoc cref="GuideValues{T, TSpace}.At"/>
    [MethodImpl(Jit.Loop)]
    public void At(T* positions, T sign, T* drift, out T logDensity, out T residual)
    {
        T logFactor = Invert(positions, out ComplexLanes<T> own, out ComplexLanes<T> swapped);
        ComplexLanes<T> sum = own.Plus(sign, swapped), share = own * sum.Inverse();
        (Shares[0], Shares[1]) = (share, new(1 - share.Re, -share.Im));
        logDensity = logFactor + Elementary.Log(sum.Norm);
        residual = default;
        for (int index = 0; index < 4; index++)
        {
            Matrices[index].Weigh(Shares + index / 2);
            residual -= Matrices[index].Shares(positions, index < 2 ? drift : _swappedDrift);
        }

        for (int at = 0; at < _coordinates; at++)
        {
            drift[at] += _swappedDrift[at];
        }
    }

    // Gives Φ and Φ̃ apart from a common real factor, and returns the logarithm of its square.
    [MethodImpl(Jit.Loop)]
    private T Invert(T* positions, out ComplexLanes<T> own, out ComplexLanes<T> swapped)
    {
        int n = Matrices[0].Count;
        T logOwn = default, logSwapped = default;
        foreach (SlaterMatrix<T, TSpace> matrix in Matrices)
        {
            matrix.Load(positions);
        }

        own = Matrices[0].Inverse.Invert(n, ref logOwn) * Matrices[1].Inverse.Invert(n, ref logOwn);
        swapped = Matrices[2].Inverse.Invert(n, ref logSwapped) * Matrices[3].Inverse.Invert(n, ref logSwapped);
        if (n <= 3)
        {
            return default;
        }

        T larger = T.Select(logOwn > logSwapped, logOwn, logSwapped);
        own = Elementary.Exp(0.5 * (logOwn - larger)) * own;
        swapped = Elementary.Exp(0.5 * (logSwapped - larger)) * swapped;
        return larger;
    }
}
