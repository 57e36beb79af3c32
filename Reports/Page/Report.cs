using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Figures;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Page;

/// <summary>A sweep's figures, each as an SVG image, and the page that holds them all.</summary>
/// <param name="Page">The text of report.html.</param>
/// <param name="Images">By the figure's name.</param>
internal sealed record Report(string Page, IReadOnlyDictionary<string, string> Images)
{
    public static Report Of(SweepResults results)
    {
        Section[] all = [.. Sections(results).OfType<Section>()];
        Figure[] opening = all[0].Figures.Count > 0
            ? [.. all[0].Figures.Take(2)]
            : Opening(results, [.. all.SelectMany(section => section.Figures)]);
        Section[] sections =
        [
            .. all.Select(section => section with { Figures = [.. section.Figures.Except(opening)] })
                .Where(section => section.Figures.Count > 0),
        ];
        Dictionary<string, string> images = all.SelectMany(section => section.Figures).ToDictionary(figure => figure.Name, SvgImage.Render);
        return new Report(ReportPage.Write(results, opening, sections, images), images);
    }

    /// <summary>One row of the figures that say most about a sweep without sums over spin.</summary>
    private static Figure[] Opening(SweepResults results, Figure[] figures)
    {
        bool hasCurve = results.Temperatures.Length > 1;
        string?[] preferred =
        [
            results.IsSimulated && results.Points.Any(point => point.ReadsThermometer) ? "occupations" : null,
            hasCurve ? "energy"
                : figures.FirstOrDefault(figure => figure.Name.StartsWith(KeyFigures.Prefix, StringComparison.Ordinal))?.Name,
            "cloud", "density", "occupations", hasCurve ? "heat-capacity" : null,
        ];
        Figure[] ranked = [.. preferred.Distinct().SelectMany(name => figures.Where(figure => figure.Name == name))];
        return ranked[0].Panels.Count > 1 ? [ranked[0]] : [.. ranked.Where(figure => figure.Panels.Count == 1).Take(2)];
    }

    private static IEnumerable<Section?> Sections(SweepResults results)
    {
        var profiles = new ProfileFigures(results);
        var caloric = new CaloricFigures(results);
        var keys = new KeyFigures(results);
        bool hasCurve = results.Temperatures.Length > 1 || results.Points.All(point => point.ReadsFermions)
            || results.Points.Any(point => point.Reference.Published.Count > 0);
        yield return new Section("Sums over spin", "", [.. new TotalFigures(results).All()]);
        yield return new Section(
            "Thermodynamics",
            results.IsSimulated ? "Error bars are one standard error; most are smaller than their symbols." : "",
            [.. hasCurve ? caloric.Energy().Concat(caloric.HeatCapacity()).Concat(caloric.Others()) : [], .. keys.All()]);
        yield return new Section("In space", "", [.. new CloudFigures(results).All(), .. profiles.OfLength()]);
        yield return new Section(
            "Occupations", "",
            [.. profiles.Occupations(), .. profiles.SpeciesOccupations(), .. caloric.Misses(), .. caloric.Temperatures()]);
        yield return new Section(
            "Each temperature",
            "The methods against the reference, with their residuals. Every point's numbers are in occupations.csv.",
            [.. profiles.ByTemperature()]);
        yield return new RunFigures(results).Section();
        yield return new Section(
            "The ideal gas", "Closed forms for the fermions without their force.", [.. new IdealGasFigures(results).All()]);
    }
}
