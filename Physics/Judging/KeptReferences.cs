using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>What the exact solvers give for one system at one temperature.</summary>
/// <param name="Diagonalised">Null where there is no diagonalisation.</param>
/// <param name="TwoBody">Null where the two-body equation is not needed or does not apply.</param>
/// <param name="WhyNotExact">In sentences, why values are missing; null where none are.</param>
internal sealed record ExactSolution(EnsembleValues? Diagonalised, TwoFermionEnsemble? TwoBody, string? WhyNotExact);

/// <summary>Exact solutions that need not be solved again, and their bytes for a file. It may be shared between threads.</summary>
/// <remarks>
/// A solution is found by all that it was solved from. The bytes begin with a checksum that is keyed by the solvers' very code and by the
/// kind of machine, so those of another build count as damaged, and what is kept has the bits that solving would give.
/// </remarks>
internal sealed partial class KeptReferences
{
    private static readonly byte[] OwnSolvers = Encoding.UTF8.GetBytes(string.Join(
        ' ', typeof(KeptReferences).Module.ModuleVersionId, typeof(SpecialFunctions).Module.ModuleVersionId, Environment.Version,
        Processor.Description));

    private readonly byte[] _solvers;
    private readonly ConcurrentDictionary<string, ExactSolution> _solutions = new();
    private readonly int _storedBlocks;
    private int _newlySolved;

    /// <param name="stored">From <see cref="ToBytes"/>. Any other bytes give no solutions.</param>
    /// <param name="solvers">Names the code and the machine; null for those of this process.</param>
    public KeptReferences(byte[]? stored = null, byte[]? solvers = null)
    {
        const int Checksum = HMACSHA256.HashSizeInBytes;
        _solvers = solvers ?? OwnSolvers;
        if (stored?.Length > Checksum && stored.AsSpan().StartsWith(HMACSHA256.HashData(_solvers, stored.AsSpan(Checksum))))
        {
            Contents contents = JsonSerializer.Deserialize(stored.AsSpan(Checksum), ContentsJson.Default.Contents)!;
            (_solutions, Blocks, _storedBlocks) = (new(contents.Solutions), new(contents.Blocks), contents.Blocks.Count);
        }
    }

    /// <summary>The levels of single diagonalisations, which serve every temperature and a range of fields.</summary>
    public ConcurrentDictionary<string, BlockLevel[]> Blocks { get; } = new();

    /// <summary>The solutions and the blocks that were not among the stored ones.</summary>
    public int NewlySolved => _newlySolved + Blocks.Count - _storedBlocks;

    public ExactSolution? Find(FermionSystem system, double temperature, Effort? effort) =>
        _solutions.GetValueOrDefault(KeyOf(system, temperature, effort));

    public void Add(FermionSystem system, double temperature, Effort? effort, ExactSolution solution)
    {
        _solutions[KeyOf(system, temperature, effort)] = solution;
        Interlocked.Increment(ref _newlySolved);
    }

    public byte[] ToBytes()
    {
        var contents = new Contents(_solutions.ToArray().ToDictionary(), Blocks.ToArray().ToDictionary());
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(contents, ContentsJson.Default.Contents);
        return [.. HMACSHA256.HashData(_solvers, json), .. json];
    }

    private static string KeyOf(FermionSystem system, double temperature, Effort? effort)
    {
        (string fermions, string forces) = (string.Join('+', system.Species), StoredForce.Spell(system.Forces));
        string trap = Invariant($"{system.Dimensions}D {system.Trap.AspectY:R} {system.Trap.AspectZ:R} nu={system.Rotation:R}");
        return Invariant($"{trap} {fermions} {forces} T={temperature:R} {effort}");
    }

    private sealed record Contents(Dictionary<string, ExactSolution> Solutions, Dictionary<string, BlockLevel[]> Blocks);

    [JsonSerializable(typeof(Contents))]
    [JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    private sealed partial class ContentsJson : JsonSerializerContext;
}
