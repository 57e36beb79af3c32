using System.Text.Json;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes any observable of a point into results.json, by its name and its shape alone.</summary>
internal sealed class ObservableFields(Utf8JsonWriter json, PointOutcome point, bool isSimulated)
{
    // One guide of the walk corrects these and the other does not, so they always say which.
    private static readonly string[] Correctable = [Observable.Occupations, Observable.SpeciesOccupations, Observable.HeatCapacity];

    /// <summary>Whether it is written as a list, with one entry for each species.</summary>
    public static bool IsBySpecies(Comparison observable) => observable.Axes is [{ Name: "species" }, ..];

    /// <summary>A dot in a name opens a group. Without a simulation, only what has a reference is left.</summary>
    public void Write(IEnumerable<Comparison> observables) =>
        Write(observables.Where(observable => isSimulated || observable.Values.Any(value => value.Reference is not null)), depth: 0);

    private void Write(IEnumerable<Comparison> observables, int depth)
    {
        foreach (IGrouping<string, Comparison> group in observables.GroupBy(observable => observable.Name.Split('.')[depth]))
        {
            Comparison first = group.First();
            if (first.Name.Split('.').Length > depth + 1)
            {
                json.Object(group.Key, () => Write(group, depth + 1));
            }
            else if (IsBySpecies(first))
            {
                json.Objects(
                    group.Key, first.Values.Chunk(first.Values.Count / first.Axes[0].Values.Count),
                    values => Fields(first with { Axes = [.. first.Axes.Skip(1)], Values = values }));
            }
            else
            {
                json.Object(group.Key, () => Fields(first));
            }
        }
    }

    private void Fields(Comparison observable)
    {
        int[] shape = [.. observable.Axes.Select(axis => axis.Values.Count)];
        void Field(string name, Func<Quantity, double?> value, bool always)
        {
            if (always || observable.Values.Any(quantity => value(quantity) is not null))
            {
                json.Numbers(name, observable.Values.Select(value), shape);
            }
        }

        foreach (Axis axis in observable.Axes.Where(axis => !axis.IsIndex))
        {
            json.Numbers(ReleasedFields.AxisName(axis), axis.Values);
        }

        json.NumberIfAny("from", observable.Interval?.From);
        json.NumberIfAny("to", observable.Interval?.To);
        Field("mean", quantity => quantity.Measured?.Mean, always: isSimulated);
        Field("error", quantity => quantity.Measured?.Error, always: isSimulated);
        if (shape.Length == 0)
        {
            Field("distance", quantity => quantity.Distance, always: isSimulated && observable.Values[0].Reference is not null);
        }

        Field("ideal", quantity => quantity.Ideal, always: false);
        Field("exact", quantity => quantity.Exact, always: false);
        if (observable.Name == Observable.Occupations)
        {
            ReleasedFields.WriteOccupationExtras(json, point, isSimulated);
        }

        if (observable.IsMeanField || (isSimulated && point.Gives(Observable.MeanFieldEnergy) && Correctable.Contains(observable.Name)))
        {
            json.WriteBoolean("mean_field", observable.IsMeanField);
        }

        json.NumberIfAny("corrected_shells", observable.Corrected?.Count);
        Field("bias", quantity => quantity.Bias, always: false);
        if (observable.Values.Any(quantity => quantity.Measured is not null))
        {
            json.WriteBoolean("doubted", point.Doubts(observable.Name));
        }

        if (observable.Note is { } note)
        {
            json.WriteString("note", note);
        }
    }
}
