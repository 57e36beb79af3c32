using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;
using OrleansThermostat.Reports.Tables;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes results.json. Outside "provenance", equal sweeps give equal bytes, however and wherever they ran.</summary>
internal sealed class ResultsJson(Utf8JsonWriter json, SweepResults results)
{
    private const int Format = 1;

    private static readonly JsonWriterOptions Layout = new() { Indented = true, NewLine = "\n", Encoder = Encoder };

    private readonly TrapUnits _trap = results.Study.Trap;
    private readonly HashSet<Warning> _worst = [.. WarningGroup.Of(results).Select(group => group.Worst)];

    public static JavaScriptEncoder Encoder => JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    private bool SweepsTrap { get; } = SweptTraps.Key.Swept!.IsSweptIn(results.Study);

    public static void Write(SweepResults results, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Layout))
        {
            new ResultsJson(json, results).Document();
        }

        stream.WriteByte((byte)'\n');
    }

    private void Document() => json.Object(null, () =>
    {
        json.WriteNumber("format", Format);
        json.WriteString("name", results.Study.Name);
        json.WriteString("state", Notation.Name(results.Status?.State ?? SweepState.Completed));
        json.WriteString("energy_unit", _trap.EnergyUnit);
        json.WriteString("length_unit", _trap.LengthUnit);
        json.WriteString("time_unit", _trap.TimeUnit);
        json.Object("units", Units);
        json.Texts("swept", Results.Total.Keys.Where(key => key.IsSweptIn(results.Study)).Select(key => key.Name));
        Trap(SweepsTrap ? null : _trap);
        json.WritePropertyName("study");
        results.StudyText.Json.WriteTo(json);
        json.Object("provenance", Provenance);
        json.Objects("points", results.Points, Point);
        if (results.Totals.Count > 0)
        {
            json.Objects("totals", results.Totals, Total);
        }
    });

    /// <summary>Of each key, observable and axis by its name, so that a reader needs to know none of them.</summary>
    private void Units()
    {
        Comparison[] observables =
        [
            .. results.Points.SelectMany(point => point.Observables).Concat(results.Totals.SelectMany(total => total.Observables))
                .DistinctBy(observable => observable.Name),
        ];
        (string Name, string Unit)[] units =
        [
            .. SweptKeys.All.Where(key => results.Points.Any(point => key.NumberAt(point.Point) is not null))
                .Select(key => (key.Name, key.UnitIn(results.Study))),
            .. observables.Select(observable => (observable.Name, ColumnUnit.Of(_trap, observable).Plain)),
            .. from observable in observables
               from axis in observable.Axes
               where !axis.IsIndex
               select (ReleasedFields.AxisName(axis), Notation.PlainUnit(_trap, axis.Dimension)),
        ];
        foreach ((string name, string unit) in units.DistinctBy(entry => entry.Name))
        {
            json.WriteString(name, unit);
        }
    }

    /// <summary>Null leaves the fields empty: each point then has its own.</summary>
    private void Trap(TrapUnits? trap) => json.Object("trap", () =>
    {
        json.Number("hbar_omega", trap?.Energy);
        json.Number("oscillator_length", trap?.Length);
        json.Number("cycle", trap?.Cycle);
    });

    private void Provenance()
    {
        json.WriteString("version", SweepResults.Version);
        Table[] tables = [.. new ResultTables(results).All];
        json.Texts("tables", tables.Select(table => table.File));
        TableLayouts.Write(json, tables);
        json.Object("typed", Typed);
        if (results.Status is not { } status)
        {
            return;
        }

        json.WriteString("created", Notation.Time(status.Created));
        json.WriteString("ended", Notation.Time(status.Ended));
        json.Number("compute_seconds", results.Runs.Sum(run => run.ComputeSeconds));
        json.WriteNumber("derivatives", results.Runs.Sum(run => run.Derivatives));
        json.Texts("machines", results.Machines);
        json.Texts(
            "silos", results.Runs.Select(run => run.Status.Silo).OfType<string>().Distinct().Order(StringComparer.Ordinal));
    }

    /// <summary>How the study was spelt is no part of its results, so this stands with the provenance.</summary>
    private void Typed()
    {
        foreach (SweptKey key in SweptKeys.All
            .Where(key => key.TypedUnit(results.Study) is not null && results.Points.Any(at => key.Has(at.Point))))
        {
            SweepPoint[] points = [.. results.Points.Select(point => point.Point).Where(key.Has).DistinctBy(key.TextAt)];
            json.Object(key.Name, () =>
            {
                json.WriteString("unit", key.TypedUnit(results.Study)!.Symbol);
                json.Numbers("values", points.Select(point => key.ShownAt(results.Study, point)!.Value));
                json.Numbers("converted", points.Select(point => key.NumberAt(point)!.Value));
            });
        }
    }

    private void Place(SweepPoint point)
    {
        json.Number("temperature", point.Temperature);
        json.WriteString("method", point.Method);
        json.WritePropertyName("parameters");
        Results.Total.ParametersOf(results.Study, point).WriteTo(json);
    }

    private void Total(Total total)
    {
        void Value(string name, Quantity value) => json.Object(name, () =>
        {
            json.Number("mean", value.Measured?.Mean);
            json.Number("error", value.Measured?.Error);
            json.NumberIfAny("ideal", value.Ideal);
            json.NumberIfAny("exact", value.Exact);
            json.NumberIfAny("truncation", value.Truncation);
            json.NumberIfAny("bias", value.Bias);
            if (value.Measured is not null)
            {
                json.WriteBoolean("doubted", total.Doubts(name));
            }
        });

        Place(total.Point);
        foreach (Comparison observable in total.Observables)
        {
            Value(observable.Name, observable.Values[0]);
        }

        if (total.Point.Temperature == 0)
        {
            json.Number(StateLabel.Spin.Name, total.Spin);
        }

        if (total.GroundState is { } ground)
        {
            StateLabel[] labels = StateLabel.Of(total.Sectors[0].Outcome);
            json.Object("ground_state", () => Array.ForEach(labels, label => json.Number(label.Name, label.OfGroundState(ground))));
        }

        if (total.WhyNotExact is { } reason)
        {
            json.WriteString("why_not_exact", reason);
        }

        json.Objects("sectors", total.Sectors, sector =>
        {
            json.Numbers("species", sector.Outcome.System.Species.Select(count => (double)count));
            Value(Observable.Probability, sector.Probability);
        });
        Warnings(total.Warnings);
    }

    private void Warnings(IEnumerable<Warning> warnings) => json.Objects("warnings", warnings, warning =>
    {
        json.WriteString("kind", Notation.Name(warning.Kind));
        json.WriteString("message", warning.Message);
        json.WriteString("severity", warning.IsRemark ? "remark" : "warning");
        if (warning.Results is { } doubted)
        {
            json.Texts("results", doubted);
        }

        if (_worst.Contains(warning))
        {
            json.WriteBoolean("worst", true);
        }
    });

    private void Point(PointOutcome point)
    {
        Place(point.Point);
        if (SweepsTrap)
        {
            Trap(point.BareTrap);
        }

        if (results.IsSimulated)
        {
            json.WriteNumber("runs_completed", point.CountRuns(RunState.Completed));
            json.WriteNumber("runs_failed", point.CountRuns(RunState.Failed));
        }

        json.WriteString("reference", Notation.Name(point.Reference.Kind));
        var observables = new ObservableFields(json, point, results.IsSimulated);
        observables.Write(ReleasedFields.BeforeLevels(point, results.IsSimulated));
        Exactness(point);
        observables.Write(ReleasedFields.AfterLevels(point));
        Published(point.Reference, point.Trap);
        if (results.IsSimulated)
        {
            Simulation(point);
        }
    }

    private void Exactness(PointOutcome point)
    {
        if (point.Truncation is [_, ..] truncation)
        {
            json.Numbers("levels", point.Spectrum.Select(level => level.Energy));
            json.Object("truncation", () => Array.ForEach(truncation, estimate => json.Number(estimate.Name, estimate.Value)));
            json.Objects("spectrum", point.Spectrum, level =>
            {
                json.Number("energy", level.Energy);
                Array.ForEach(StateLabel.Of(point), label => json.Number(label.Name, label.OfLevel(level)));
                json.Number("centre_of_mass_quanta", level.CentreQuanta);
                json.Number("truncation", level.Truncation);
            });
        }

        if (point.Reference.WhyNotExact is { } reason)
        {
            json.WriteString("why_not_exact", reason);
        }
    }

    private void Published(Reference reference, TrapUnits trap)
    {
        if (reference.PublishedHere is { } published)
        {
            json.Object("published", () =>
            {
                json.Number("energy", published.Energy * trap.Energy);
                json.Number("error", published.Error * trap.Energy);
                json.WriteString("source", published.Source.Credit);
            });
        }
    }

    private void Simulation(PointOutcome point)
    {
        json.Object("convergence", () =>
        {
            json.WriteNumber("samples", point.Convergence?.Samples ?? 0);
            json.WriteNumber("degrees_of_freedom", point.Convergence?.DegreesOfFreedom ?? 0);
            json.Number("autocorrelation_time", point.Convergence?.AutocorrelationTime);
            json.Number("effective_samples", point.Convergence?.EffectiveSamples);
            json.Number("r_hat", point.Convergence?.RHat);
            json.Number("acceptance", point.Convergence?.Acceptance);
            if (point.Gives(Observable.MeanFieldEnergy))
            {
                json.Number("log_weight_spread", point.Convergence?.LogWeightSpread);
                json.NumberIfAny("spread_between_samples", point.Convergence?.SpreadBetweenSamples);
                json.NumberIfAny("clipped_energy", point.Convergence?.ClippedEnergy * point.Trap.Energy);
            }

            json.NumberIfAny("overlap", point.Convergence?.Overlap);
        });
        json.NumberIfAny(Observable.Shots, point.Shots?.Count);
        Warnings(point.Warnings);
        json.Objects("runs", point.Runs, run => Run(run, point));
    }

    private void Run(RunResult run, PointOutcome point)
    {
        json.WriteNumber("replica", run.Status.Replica);
        json.WriteString("state", Notation.Name(run.Status.State));
        json.Number("length", run.Status.Length);
        if (run.Status.State == RunState.Failed)
        {
            json.WriteString("failure", run.Status.Failure);
        }

        if (run.Final is { } final)
        {
            json.Object("final", () => State(final, point));
        }
        else
        {
            json.WriteNull("final");
        }
    }

    private void State(Snapshot state, PointOutcome point)
    {
        // As [start] takes them: one complex number, or a list with one for each axis.
        void OfAxes(string name, int count, Func<int, Complex> number) => json.Numbers(
            name, Enumerable.Range(0, count).Select(number).SelectMany(z => new double?[] { z.Real, z.Imaginary }),
            count == 1 ? [2] : [count, 2]);

        void Parameters(Packet packet)
        {
            OfAxes("alpha", point.System.Trap.Widths, packet.AlphaOf);
            OfAxes("beta", point.System.Dimensions, packet.BetaOf);
        }

        json.Numbers("occupations", state.Occupations);
        json.Number("energy", state.Energy * point.Trap.Energy);
        json.Objects("fermions", state.Fermions, Parameters);
        json.Objects("thermometer", state.Thermometer, Parameters);
    }
}
