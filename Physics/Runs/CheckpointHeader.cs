using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Runs;

/// <summary>The start of a run's checkpoint, which says how to read the rest.</summary>
/// <param name="Format">The stored format in which it was written.</param>
/// <param name="Plan">The stored one, or for formats 1 and 2 the one that their rules give.</param>
/// <param name="Slots">The blocks of the run's sums.</param>
internal sealed record CheckpointHeader(int Format, RunPlan Plan, int Slots)
{
    private const int NewestFormat = 3;

    public static void Write(BinaryWriter writer, RunPlan plan, int slots)
    {
        writer.Write(NewestFormat);
        writer.Write(PlanFormat.Write(plan));
        writer.Write(slots);
    }

    /// <exception cref="InvalidDataException">The checkpoint belongs to a run with other settings.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote it.</exception>
    public static CheckpointHeader Read(BinaryReader reader, RunSettings settings)
    {
        int format = reader.ReadInt32();
        if (format > NewestFormat)
        {
            throw new NotSupportedException(
                $"The checkpoint has format {format}, and this version reads up to {NewestFormat}. Install a newer version.");
        }

        if (format == NewestFormat)
        {
            RunPlan plan = PlanFormat.Read(reader.ReadString());
            return PlanComparison.OfRun(plan, settings) is { } difference ? throw Foreign(difference) : new(
                format, plan, reader.ReadInt32());
        }

        // A chain of format 1 had no Metropolis test, and goes on without.
        var layout = new ObservableLayout(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());
        (int further, int slots, bool metropolis) =
            format == 1 ? (0, BlockAccumulator.UsualSlots, false) : (reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
        return new(format, PlanOfLayout(settings with { Metropolis = metropolis }, layout with { FurtherNumbers = further }), slots);
    }

    /// <summary>The plan of sums that came without one: that of the first defaults, as far as the layout has room for it.</summary>
    public static RunPlan PlanOfLayout(RunSettings settings, ObservableLayout layout)
    {
        var plan = RunPlan.Of(settings.Method.AsBeforePlans(settings), EarlierDefaults.OfFormat2);
        plan = plan with
        {
            Grids = plan.Grids with { Levels = layout.Levels, DensityPoints = layout.DensityPoints, DensityExtent = layout.DensityExtent },
        };
        return plan with { Observables = [.. plan.Observables.Take(plan.PlacedObservables().Count(placed => placed.End <= layout.Width))] };
    }

    /// <summary>Formats 1 and 2 hold no settings, but the extent of their density follows from the temperature and the system.</summary>
    /// <param name="settings">Those that the run is said to have.</param>
    /// <param name="start">Its first state, which widened the grid if it was given and hot.</param>
    /// <exception cref="InvalidDataException">They give another extent.</exception>
    public void CheckGrid(RunSettings settings, Snapshot start)
    {
        bool Fits(RunSettings candidate) =>
            Math.Abs(RunPlan.Of(candidate, EarlierDefaults.OfFormat2).Grids.DensityExtent / Plan.Grids.DensityExtent - 1) < 1e-9;
        if (Format < NewestFormat && !Fits(settings) && !Fits(settings with { StartFermions = start.Fermions }))
        {
            throw Foreign("its density was recorded for another Temperature or System");
        }
    }

    private static InvalidDataException Foreign(string difference) =>
        new($"The checkpoint belongs to another run: {difference}. Give the settings that the run was started with.");
}
