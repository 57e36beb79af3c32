using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Grains.Interfaces.Studies;

// A stored sweep goes on with the physics and the defaults that it began with. This part of its study remembers which those were.
public sealed partial record Study
{
    /// <summary>Marks a sweep that was stored in format 1, whose chains began without the Metropolis test and go on without it.</summary>
    [Id(26)] public bool PredatesMetropolis { get; init; }

    /// <summary>The stored format in which the sweep began, if that is an earlier one than this version writes.</summary>
    [Id(43), JsonInclude] internal int? BeganInFormat { get; init; }

    /// <summary>Those that it began with, which also plan the points that it gains later.</summary>
    /// <remarks>A newer cluster marks its older sweeps with this version's own format, whose defaults are the current ones here.</remarks>
    internal Defaults Defaults => BeganInFormat is { } format && format < StoredFormat.Newest
        ? EarlierDefaults.Of(format)
        : Defaults.Current;

    /// <summary>Null where neither the study nor its beginning says whether chains are tested.</summary>
    internal bool? GivenOrInheritedMetropolis => Metropolis ?? (PredatesMetropolis ? false : null);

    /// <summary>Whether <see cref="LabelWidths"/> are in the bare trap's oscillator lengths, as widths with a physical unit are.</summary>
    /// <remarks>Other widths are in the lengths of the trap that a field has stiffened, and so are all of formats 1 to 3.</remarks>
    internal bool HasWidthsOfBareTrap => Typed?.GetValueOrDefault(StudyKeys.LabelWidth)?.IsPhysical == true && BeganInFormat is not <= 3;

    /// <summary>No earlier format had a layer's thickness or a stretched trap, so such a point takes the current defaults.</summary>
    internal Defaults DefaultsFor(FermionSystem system) => system.IsRoundAndThin ? Defaults : Defaults.Current;

    /// <summary>What the study uses that a release of this stored format lacks, and would drop or misread without a word.</summary>
    internal string[] UsesBeyondFormat(int format)
    {
        string[] keys =
            [StudyKeys.OmegaY, StudyKeys.OmegaZ, StudyKeys.WellWidth, StudyKeys.CoulombSoftening, StudyKeys.LargestSpin, StudyKeys.Shots];
        (bool IsUsed, string What)[] ofFormat4 =
        [
            .. keys.Select(key => (NumbersOf(key).Length > 0, key)),
            (HasGroundState, "a temperature of 0"),
            (GFactors.Count > 1, $"several values of {StudyKeys.GFactor}"),
            (HasWidthsOfBareTrap && HasField, $"a {StudyKeys.LabelWidth} with a physical unit in a field"),
        ];
        return format >= 4 ? [] : [.. ofFormat4.Where(use => use.IsUsed).Select(use => use.What)];
    }

    /// <summary>The study as today's code must run it, after it was read from a record of this earlier format.</summary>
    internal Study AsStoredIn(int format) =>
        this with { BeganInFormat = BeganInFormat ?? format, PredatesMetropolis = PredatesMetropolis || format == 1 };

    /// <summary>This study as it would run in the sweep of a stored one.</summary>
    internal Study WithBeginningOf(Study stored) =>
        this with { BeganInFormat = stored.BeganInFormat, PredatesMetropolis = stored.PredatesMetropolis };
}
