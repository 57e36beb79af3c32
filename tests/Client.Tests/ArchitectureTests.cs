using System.Text.RegularExpressions;
using Mono.Cecil;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Client.Tests;

/// <summary>The structure that docs/architecture.md describes, held against the compiled code.</summary>
public sealed partial class ArchitectureTests
{
    private const string Root = "OrleansThermostat.Physics";

    /// <summary>A namespace may use only those before it. The last is the root, with the one call.</summary>
    private static readonly string[] Order =
    [
        "Vectors", "Units", "Problems", "Forces", "Systems", "Packets", "Integration", "Dynamics", "Ensembles", "Sampling", "Statistics",
        "Plans", "Walks", "Observables", "Thermostats", "Methods", "Runs", "Compatibility", "Judging", "",
    ];

    /// <summary>Released types, which must keep their namespaces, with the place in the order where they really stand.</summary>
    private static readonly Dictionary<string, string> Misplaced = new()
    {
        [typeof(Method).FullName!] = "Methods",
        [typeof(RunSettings).FullName!] = "Methods",
        [typeof(WalkSettings).FullName!] = "Methods",
        [typeof(Snapshot).FullName!] = "Methods",
        [typeof(Warning).FullName!] = "Methods",
        [typeof(WarningKind).FullName!] = "Methods",
        [typeof(Precision).FullName!] = "Runs",
        [typeof(Reduction).FullName!] = "Runs",
    };

    /// <summary>Where what an earlier format stored comes in. Only these may use Compatibility from before it.</summary>
    private static readonly string[] Doors = [typeof(Checkpoint).FullName!, typeof(ReplicaCheck).FullName!];

    private static readonly string[] Flags =
    [
        nameof(Method.HasThermometer), nameof(Method.HasFeedback), nameof(Method.IsCanonical), nameof(Method.IsCorrelated),
        nameof(Method.LengthUnit), "Unit",
    ];

    [Fact]
    public void NamespacesOfPhysics_UseOnlyThoseBeforeThem() => Assert.Empty(Violations(Misplaced));

    [Fact]
    public void Exceptions_AreAllReleasedAndAllNeeded()
    {
        string[] released = File.ReadAllLines(Repository.PathOf("Physics/PublicAPI.Shipped.txt"));

        Assert.All(Misplaced.Keys, type => Assert.Contains(type, released));
        Assert.All(
            Misplaced.Keys,
            type => Assert.NotEmpty(Violations(Misplaced.Where(entry => entry.Key != type).ToDictionary())));
    }

    [Fact]
    public void ArchitecturePage_MapsPhysicsInThatOrder()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md")).Split("## Physics")[1].Split("\n## ")[0];

        Assert.Equal(
            Order[..^1], page.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal)).Select(row => row.Split('`')[1]));
    }

    [Theory]
    [InlineData("OrleansThermostat.Physics")]
    [InlineData("OrleansThermostat.Grains.Interfaces")]
    [InlineData("OrleansThermostat.Grains")]
    [InlineData("OrleansThermostat.Silo")]
    [InlineData("OrleansThermostat.Reports")]
    [InlineData("thermostat")]
    public void FlagsOfAMethod_AreReadOnlyByItsOwnTypes(string assembly)
    {
        string[] owners = [typeof(Method).FullName!, typeof(RunSettings).FullName!, typeof(Physics.Methods.RunLength).FullName!];

        Assert.Empty(
            from use in Uses(assembly)
            where use.Member is MethodReference getter && owners.Contains(getter.DeclaringType.FullName)
                && Flags.Any(flag => getter.Name == $"get_{flag}") && !owners.Contains(use.User.FullName)
            select $"{use.User.Name} reads {use.Member.Name}");
    }

    [Fact]
    public void TypeOfAForce_IsTestedInFewFiles_OutsideForcesAndCompatibility() =>
        AssertAtMost(4, SourcesOutside("Forces", "Compatibility").Where(file => TestOfAForcesType().IsMatch(File.ReadAllText(file))));

    [Fact]
    public void RulesOfEarlierFormats_AreNamedInFewFiles_OutsideCompatibility() =>
        AssertAtMost(6, SourcesOutside("Compatibility").Where(file => RuleOfAnEarlierFormat().IsMatch(File.ReadAllText(file))));

    /// <summary>Some files must match, or the pattern has lost track of the code.</summary>
    private static void AssertAtMost(int most, IEnumerable<string> files)
    {
        string?[] names = [.. files.Select(Path.GetFileName)];
        Assert.True(names.Length > 0 && names.Length <= most, $"{names.Length} files: {string.Join(", ", names)}");
    }

    private static IEnumerable<string> SourcesOutside(params string[] folders) =>
        from project in (string[])["Physics", "Grains.Interfaces", "Grains", "Silo", "Reports", "Client"]
        from file in Directory.GetFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories)
        let parts = Path.GetRelativePath(Repository.PathOf(project), file).Split(Path.DirectorySeparatorChar)
        where !parts.Intersect([.. folders, "bin", "obj"]).Any()
        select file;

    /// <summary>Any use of a force's type but to make one or to name it in a message, and any look at a force's runtime type.</summary>
    [GeneratedRegex(@"(?<!new |""a |"")\b((Soft)?CoulombForce|ContactForce|GaussianForce|BlurredCoulomb)\b|[fF]orce\.GetType\(")]
    private static partial Regex TestOfAForcesType();

    [GeneratedRegex(@"\.Compatibility;|\bPredates|BeganInFormat|AsStoredIn|(?i:\bformats?:? [123]\b)")]
    private static partial Regex RuleOfAnEarlierFormat();

    private static string[] Violations(Dictionary<string, string> misplaced)
    {
        int Place(TypeReference type)
        {
            string layer =
                misplaced.GetValueOrDefault(type.FullName) ?? type.Namespace[Root.Length..].Split('.').ElementAtOrDefault(1) ?? "";
            Assert.Contains(layer, Order);
            return Array.IndexOf(Order, layer);
        }

        static bool IsPhysics(TypeReference type) => type.Namespace.StartsWith(Root, StringComparison.Ordinal);
        return
        [
            .. (from use in PhysicsUses.Value
                where IsPhysics(use.User) && IsPhysics(use.Used) && Place(use.Used) > Place(use.User)
                where !(Doors.Contains(use.User.FullName) && use.Used.Namespace == $"{Root}.Compatibility")
                select $"{use.User.FullName} uses {use.Used.FullName}").Distinct(),
        ];
    }

    private static Lazy<(TypeReference User, TypeReference Used)[]> PhysicsUses { get; } = new(() =>
        [.. Uses(Root).SelectMany(use => TypesIn(use.Member).Select(used => (use.User, used)))
            .DistinctBy(use => $"{use.User} {use.used}")]);

    /// <summary>All that each outermost type declares or has in its code.</summary>
    private static (TypeReference User, MemberReference Member)[] Uses(string assembly)
    {
        var module = ModuleDefinition.ReadModule(
            Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"), new ReaderParameters { InMemory = true });
        return
        [
            .. from type in module.GetTypes()
               let code = type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
               from member in type.Interfaces.Select(face => face.InterfaceType).Append(type.BaseType).Concat<object?>(type.Fields)
                   .Concat(type.Methods).Concat(code.Select(instruction => instruction.Operand)).OfType<MemberReference>()
               select (Outermost(type), member),
        ];
    }

    private static IEnumerable<TypeReference> TypesIn(MemberReference member) => member switch
    {
        GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(TypesIn),
        TypeSpecification composed => TypesIn(composed.ElementType),
        TypeReference type => [Outermost(type)],
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Concat([method.DeclaringType, method.ReturnType, .. (method as GenericInstanceMethod)?.GenericArguments ?? []])
            .SelectMany(TypesIn),
        _ => [],
    };

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;
}
