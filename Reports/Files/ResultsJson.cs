using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes results.json. Outside "provenance", equal sweeps give equal bytes, however and wherever they ran.</summary>
internal sealed class ResultsJson(Utf8JsonWriter json, SweepResults results)
{
    private const int Format = 1;

    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly TrapUnits _trap = results.Study.Trap;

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
        json.Object("trap", () =>
        {
            json.Number("hbar_omega", _trap.Energy);
            json.Number("oscillator_length", _trap.Length);
            json.Number("cycle", _trap.Cycle);
        });
        json.WritePropertyName("study");
        results.StudyText.Json.WriteTo(json);
        json.Object("provenance", Provenance);
        json.Objects("points", results.Points, Point);
    });

    private void Provenance()
    {
        json.WriteString("version", SweepResults.Version);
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

    private void Point(PointOutcome point)
    {
        json.Number("temperature", point.Temperature);
        json.WriteString("method", point.Method.Name);
        json.Object("parameters", () =>
        {
            json.WriteNumber("system.fermions", point.Point.Fermions);
            json.Number("interaction.strength", point.Point.Strength);
            json.NumberIfAny("thermometer.coupling", point.Point.Coupling);
            json.NumberIfAny("thermometer.gain", point.Point.Gain);
        });
        if (results.IsSimulated)
        {
            json.WriteNumber("runs_completed", point.CountRuns(RunState.Completed));
            json.WriteNumber("runs_failed", point.CountRuns(RunState.Failed));
        }

        json.WriteString("reference", Notation.Name(point.Reference.Kind));
        json.Object("occupations", () => Occupations(point));
        Scalar("energy", point.Energy);
        if (point.Method.IsCanonical || !results.IsSimulated)
        {
            Scalar("heat_capacity", point.HeatCapacity);
        }

        json.Object("density", () =>
        {
            json.Numbers("position", point.Positions);
            Profile(point.Density);
        });
        Diagonalisation(point.Reference);
        if (results.IsSimulated)
        {
            Simulation(point);
        }
    }

    private void Occupations(PointOutcome point)
    {
        Profile(point.Occupations);
        if (results.IsSimulated)
        {
            json.Number("largest_residual", point.OccupationResidual);
            json.Number("distance", point.OccupationDistance);
        }

        json.Object("rest", () =>
        {
            json.NumberIfAny("mean", point.Rest.Mean);
            json.Number("ideal", point.Rest.Ideal);
            json.NumberIfAny("exact", point.Rest.Exact);
        });
    }

    private void Diagonalisation(Reference reference)
    {
        if (reference.Exact is not { Truncation: var truncation } exact)
        {
            json.WriteString("why_not_exact", reference.WhyNotExact);
            return;
        }

        json.Numbers("levels", exact.Levels.Select(level => level * _trap.Energy));
        json.Object("truncation", () =>
        {
            json.WriteNumber("quanta", truncation.Quanta);
            json.Number("occupations", truncation.Occupations);
            json.Number("energy", truncation.Energy * _trap.Energy);
            json.Number("heat_capacity", truncation.HeatCapacity);
            json.Number("levels", truncation.Levels * _trap.Energy);
        });
    }

    private void Simulation(PointOutcome point)
    {
        json.Object("fermion_temperature", () => Measured(point.FermionTemperature));
        if (point.HasThermometer)
        {
            json.Object("thermometer_temperature", () => Measured(point.ThermometerTemperature));
        }

        json.Object("convergence", () =>
        {
            json.WriteNumber("samples", point.Convergence?.Samples ?? 0);
            json.WriteNumber("degrees_of_freedom", point.Convergence?.DegreesOfFreedom ?? 0);
            json.Number("autocorrelation_time", point.Convergence?.AutocorrelationTime);
            json.Number("effective_samples", point.Convergence?.EffectiveSamples);
            json.Number("r_hat", point.Convergence?.RHat);
        });
        json.Objects("warnings", point.Warnings, warning =>
        {
            json.WriteString("kind", Notation.Name(warning.Kind));
            json.WriteString("message", warning.Message);
        });
        json.Objects("runs", point.Runs, Run);
    }

    private void Run(RunResult run)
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
            json.Object("final", () => State(final));
        }
        else
        {
            json.WriteNull("final");
        }
    }

    private void State(Snapshot state)
    {
        void Parameters(Packet packet)
        {
            json.Numbers("alpha", new[] { packet.Alpha.Real, packet.Alpha.Imaginary });
            json.Numbers("beta", new[] { packet.Beta.Real, packet.Beta.Imaginary });
        }

        json.Numbers("occupations", state.Occupations);
        json.Number("energy", state.Energy * _trap.Energy);
        json.Objects("fermions", state.Fermions, Parameters);
        json.Objects("thermometer", state.Thermometer, Parameters);
    }

    private void Scalar(string name, Quantity quantity) => json.Object(name, () =>
    {
        if (results.IsSimulated)
        {
            Measured(quantity.Measured);
            json.Number("distance", quantity.Distance);
        }

        json.Number("ideal", quantity.Ideal);
        json.NumberIfAny("exact", quantity.Exact);
    });

    private void Measured(Estimate? estimate)
    {
        json.Number("mean", estimate?.Mean);
        json.Number("error", estimate?.Error);
    }

    private void Profile(IReadOnlyList<Quantity> values)
    {
        if (results.IsSimulated)
        {
            json.Numbers("mean", values.Select(value => value.Measured?.Mean));
            json.Numbers("error", values.Select(value => value.Measured?.Error));
        }

        json.Numbers("ideal", values.Select(value => value.Ideal));
        if (values[0].Exact is not null)
        {
            json.Numbers("exact", values.Select(value => value.Exact));
        }
    }
}
