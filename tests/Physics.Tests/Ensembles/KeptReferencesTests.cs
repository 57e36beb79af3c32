using System.Text.Json;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class KeptReferencesTests
{
    private static readonly FermionSystem Pair = TestSystem.Parse("2D 1+1 coulomb 1").InField(0.5);

    [Theory]
    [InlineData("1D 2 gaussian 1 0.7", ReferenceKind.Diagonalisation)]
    [InlineData("1D 1+1 contact 2", ReferenceKind.TwoBody)]
    [InlineData("1D 2 gaussian 1e300 0.1", ReferenceKind.Unknown)]
    public void KeptSolution_IsNotSolvedAgain_AndGivesTheSameBits(string system, ReferenceKind kind)
    {
        var first = new KeptReferences();
        Verdict solved = Analyse(TestSystem.Parse(system), first);

        var second = new KeptReferences(first.ToBytes());
        Verdict kept = Analyse(TestSystem.Parse(system), second);

        Assert.Equal((1, 0, kind), (first.NewlySolved, second.NewlySolved, kept.Reference.Kind));
        Assert.Equal(Bits(solved), Bits(kept));
        Assert.Equal(solved.Reference.Levels, kept.Reference.Levels);
        Assert.Equal((solved.Reference.Truncation, solved.Reference.WhyNotExact), (kept.Reference.Truncation, kept.Reference.WhyNotExact));
    }

    [Fact]
    public void Solution_IsFoundOnlyForWhatItWasSolvedFrom()
    {
        var kept = new KeptReferences(OneSolution().ToBytes());
        FermionSystem[] others =
        [
            Pair with { Species = [2] }, Pair with { Rotation = Math.BitIncrement(Pair.Rotation) }, Pair with { Dimensions = 3 },
            Pair with { Forces = [Pair.Forces[0].Times(Math.BitIncrement(1.0))] }, Pair with { Forces = [.. Pair.Forces, .. Pair.Forces] },
        ];

        Assert.NotNull(kept.Find(Pair, 1, Effort.Quick));
        Assert.Null(kept.Find(Pair, Math.BitIncrement(1.0), Effort.Quick));
        Assert.Null(kept.Find(Pair, 1, Effort.Thorough));
        Assert.Null(kept.Find(Pair, 1, effort: null));
        Assert.All(others, other => Assert.Null(kept.Find(other, 1, Effort.Quick)));
    }

    [Fact]
    public void Bytes_ThatAreCutOrChangedOrOfOtherSolvers_GiveNothing()
    {
        byte[] whole = OneSolution().ToBytes();
        IEnumerable<byte[]> damaged = Enumerable.Range(0, whole.Length)
            .SelectMany(at => new[] { whole[..at], [.. whole[..at], (byte)(whole[at] ^ 1), .. whole[(at + 1)..]] });

        Assert.All(
            damaged.Append(OneSolution(solvers: [1]).ToBytes()),
            bytes => Assert.Null(new KeptReferences(bytes).Find(Pair, 1, Effort.Quick)));
    }

    private static KeptReferences OneSolution(byte[]? solvers = null)
    {
        var kept = new KeptReferences(solvers: solvers);
        kept.Add(Pair, 1, Effort.Quick, new ExactSolution(null, null, "A reason."));
        return kept;
    }

    private static Verdict Analyse(FermionSystem system, KeptReferences kept)
    {
        var settings = new RunSettings { Method = Method.Collapse, System = system, Temperature = 0.7 };
        return Analysis.Of([new AnalysedPoint(settings, null, Curve: 0)], new(Effort.Quick, Threads: 1, kept)).Verdicts[0];
    }

    private static string Bits(Verdict verdict) =>
        JsonSerializer.Serialize(verdict.Comparisons.SelectMany(comparison => comparison.Values).Select(value => value.Exact));
}
