using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>Reads the checkpoints of formats 1 to 3, which held a run's sums between the two parts of its sampler.</summary>
/// <remarks>
/// After the format and a header came the samples, the length, the integrator, the rest of the sums, and the thermostat. The header of
/// format 3 is the plan and the slots of the sums. Formats 1 and 2 had only a sample's layout, and frozen defaults give the plan.
/// </remarks>
internal static class EarlierCheckpoints
{
    private const int ComplexBytes = 2 * sizeof(double);

    // These are the integrator's time, its step controller and its three counters.
    private const int IntegratorBookkeepingBytes = 4 * sizeof(double) + sizeof(bool) + sizeof(int) + 2 * sizeof(long);

    public static bool HasEarlierLayout(int format) => format <= 3;

    /// <summary>Reads all that follows the format's number.</summary>
    public static Checkpoint Read(BinaryReader reader, int format, RunSettings settings)
    {
        (RunPlan plan, int slots) = format == 3
            ? (Checkpoint.ReadPlan(reader, settings), reader.ReadInt32())
            : ReadHeaderWithoutPlan(reader, format, settings);

        // Format 1 had neither the integrator's two integrals nor a thermostat's state. All of those start from zeros.
        int stateBytes = ComplexBytes * ParametersOfAState(plan.Settings);
        byte[] integrals = format == 1 ? new byte[2 * sizeof(double)] : [];
        byte[] chain = format == 1 && plan.Settings.Method == Method.Collapse ? new byte[ChainBytes(stateBytes)] : [];

        byte[] samplesAndLength = reader.ReadBytes(sizeof(long) + sizeof(double));
        byte[] integrator = reader.ReadBytes(IntegratorBookkeepingBytes + stateBytes + 2 * sizeof(double) - integrals.Length);
        using var rest = new BinaryReader(new MemoryStream([.. BitConverter.GetBytes(slots), .. samplesAndLength, .. ToEnd(reader)]));
        RunSums sums = RunSums.Read(rest, plan);
        if (format < 3)
        {
            CheckGrid(plan, settings, sums.Initial);
        }

        return new Checkpoint(sums, [.. integrator, .. integrals, .. ToEnd(rest), .. chain]);
    }

    /// <summary>The plan of sums that came without one: that of the frozen defaults, as far as the layout has room for it.</summary>
    public static RunPlan PlanOfLayout(RunSettings settings, ObservableLayout layout)
    {
        var plan = RunPlan.Of(EarlierSettings.AsBeforePlans(settings), EarlierDefaults.OfFormat2);
        plan = plan with
        {
            Grids = plan.Grids with { Levels = layout.Levels, DensityPoints = layout.DensityPoints, DensityExtent = layout.DensityExtent },
        };
        int fitting = plan.PlacedObservables().Count(placed => placed.End <= layout.Width);
        return plan with { Observables = [.. plan.Observables.Take(fitting)] };
    }

    private static (RunPlan Plan, int Slots) ReadHeaderWithoutPlan(BinaryReader reader, int format, RunSettings settings)
    {
        if (settings.Shots > 0)
        {
            throw Checkpoint.Foreign("it keeps no Shots");
        }

        var layout = new ObservableLayout(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());

        // A chain of format 1 had no Metropolis test, and goes on without.
        (int further, int slots, bool metropolis) =
            format == 1 ? (0, 64, false) : (reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
        return (PlanOfLayout(settings with { Metropolis = metropolis }, layout with { FurtherNumbers = further }), slots);
    }

    /// <summary>Formats 1 and 2 hold no settings, but the extent of their density follows from the temperature and the system.</summary>
    /// <param name="plan">Has the stored extent.</param>
    /// <param name="settings">Those that the run is said to have.</param>
    /// <param name="start">Its first state, which widened the grid if it was given and hot.</param>
    /// <exception cref="InvalidDataException">They give another extent.</exception>
    private static void CheckGrid(RunPlan plan, RunSettings settings, Snapshot start)
    {
        bool Fits(RunSettings candidate) =>
            Math.Abs(RunPlan.Of(candidate, EarlierDefaults.OfFormat2).Grids.DensityExtent / plan.Grids.DensityExtent - 1) < 1e-9;

        if (!Fits(settings) && !Fits(settings with { StartFermions = start.Fermions }))
        {
            throw Checkpoint.Foreign("its density was recorded for another Temperature or System");
        }
    }

    /// <summary>A packet has an α, and a β for each axis. The thermometer's packets have one axis.</summary>
    private static int ParametersOfAState(RunSettings settings) =>
        (1 + settings.System.Dimensions) * settings.System.Fermions + 2 * settings.Thermometer.Packets;

    /// <summary>A chain stores three states, three logarithms, and whether it accepted.</summary>
    private static int ChainBytes(int stateBytes) => 3 * stateBytes + 3 * sizeof(double) + sizeof(bool);

    private static byte[] ToEnd(BinaryReader reader) => reader.ReadBytes((int)(reader.BaseStream.Length - reader.BaseStream.Position));
}
