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
        Section[] sections = [.. Sections(results).OfType<Section>().Where(section => section.Figures.Count > 0)];
        Dictionary<string, string> images = sections.SelectMany(section => section.Figures)
            .ToDictionary(figure => figure.Name, SvgImage.Render);
        return new Report(ReportPage.Write(results, sections, images), images);
    }

    private static IEnumerable<Section?> Sections(SweepResults results)
    {
        var profiles = new ProfileFigures(results);
        var caloric = new CaloricFigures(results);
        yield return new Section(
            "Occupations",
            results.IsSimulated ? "Error bars are one standard error; most are smaller than their symbols." : "",
            [.. profiles.Occupations(), .. caloric.Misses(), .. caloric.Temperatures()]);
        yield return new Section(
            "Each temperature",
            "The methods against the reference, with their residuals. Every point's numbers are in occupations.csv.",
            [.. profiles.ByTemperature()]);
        yield return new Section("Energy and heat capacity", "", [.. caloric.Energy(), .. caloric.HeatCapacity()]);
        yield return new Section("Density", "", [.. profiles.Densities()]);
        yield return new RunFigures(results).Section();
        yield return new Section(
            "The ideal gas", "Closed forms for the fermions without their force.", [.. new IdealGasFigures(results).All()]);
    }
}
