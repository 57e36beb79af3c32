using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The formats of a system's species and of its Gaussian forces.</summary>
internal static class SystemFormats
{
    private const string GaussianForm = "{ strength = -11, range = 0.43 }";

    private static ValueFormat<int> Fermions { get; } = ValueFormats.Count<int>(new(0, FermionSystem.MaxPerSpecies));

    private static ValueFormat<double> Strength { get; } = ValueFormats.Number(StudyKeys.Find("interaction.strength")!);

    private static ValueFormat<double> Range { get; } = ValueFormats.Number(StudyKeys.Find(StudyKeys.Range)!);

    /// <summary>[3, 3] or "3+3" is one system. A list of those is a sweep.</summary>
    public static ValueFormat<int[][]> Species { get; } =
        new ValueFormat<int[]>(ReadSystem, counts => new JsonArray([.. counts.Select(Fermions.Write)])).Listed((setting, trap) =>
            ValueFormats.Items(setting).ToArray() is var items && items.Any(item => item is SettingList || IsSum(item))
                ? WithoutEmptySpecies(InputException.ReadAll(items, item => ReadSystem(item, trap)))
                : WithoutEmptySpecies([ReadSystem(setting, trap)]));

    public static ValueFormat<GaussianTerm[]> Gaussians { get; } = new(
        (setting, trap) => InputException.ReadAll(setting is SettingList list ? list.Items : [setting], item => ReadGaussian(item, trap)),
        GaussianTerm.ToJson);

    /// <summary>[3, 0] is [3], and so is [0, 3], which a sweep over the polarisation lists as well. A true repetition stays.</summary>
    private static int[][] WithoutEmptySpecies(int[][] systems) =>
    [
        .. from system in systems.DistinctBy(SweptValue.Write).Count() == systems.Length
               ? systems.DistinctBy(counts => SweptValue.Write(Occupied(counts)))
               : systems
           select Occupied(system),
    ];

    private static int[] Occupied(int[] counts) => Array.FindAll(counts, count => count > 0);

    private static bool IsSum(Setting setting) =>
        setting is Scalar { Text: var text } && text.Trim().IndexOf('+', StringComparison.Ordinal) > 0;

    private static int[] ReadSystem(Setting setting, TrapUnits trap)
    {
        IEnumerable<Setting> items = setting is Scalar sum && IsSum(sum)
            ? sum.Text.Split('+').Select(count => sum with { Text = count })
            : ValueFormats.Items(setting);
        int[] counts = InputException.ReadAll(items, item => Fermions.Read(item, trap));
        return counts.Sum() == 0 ? throw setting.Origin.Refuse("a system needs a fermion. Give at least one species 1 or more.")
            : counts.Count(count => count > 0) <= FermionSystem.MaxSpecies && counts.Sum() <= FermionSystem.MaxFermions
            ? counts
            : throw setting.Origin.Refuse(
                $"{counts.Sum()} fermions in {counts.Length} species are too many. Give at most {FermionSystem.MaxFermions} in at most "
                + $"{FermionSystem.MaxSpecies} species; a sweep over systems is a list of lists, as in [[2, 2], [3, 3]].");
    }

    private static GaussianTerm ReadGaussian(Setting setting, TrapUnits trap)
    {
        SettingTable table = setting as SettingTable ?? throw setting.Origin.Refuse($"a Gaussian is written {GaussianForm}.");
        table.Allow("strength", "range");
        return table.Entries.Count == 2
            ? new GaussianTerm(Strength.Read(table.Entries["strength"], trap), Range.Read(table.Entries["range"], trap))
            : throw table.Origin.Refuse($"a Gaussian needs both of its keys, as in {GaussianForm}.");
    }
}
