using OrleansThermostat.Grains.Interfaces.Studies;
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
        Opening opening = Opening.Of(results, all);
        IEnumerable<string> taken = opening.Figures.Select(figure => figure.Name);
        Section[] sections =
        [
            .. all.Select(section => section with { Figures = [.. section.Figures.ExceptBy(taken, figure => figure.Name)] })
                .Where(section => section.Figures.Count > 0),
        ];
        Dictionary<string, string> images = all.SelectMany(section => section.Figures).ToDictionary(figure => figure.Name, SvgImage.Render);
        return new Report(ReportPage.Write(results, opening, sections, images), images);
    }

    private static IEnumerable<Section?> Sections(SweepResults results)
    {
        var profiles = new ProfileFigures(results);
        var caloric = new CaloricFigures(results);
        var scans = new ScanFigures(results);
        var clouds = new CloudFigures(results);

        // A single point has a curve where there is a line or a published value to set it beside.
        bool hasCurve = results.SweepsTemperature || (results.Axis == SweptKeys.Temperature
            && (results.Points.All(point => point.ReadsFermions) || results.Points.Any(point => point.Reference.Published.Count > 0)));
        yield return new Section("Sums over spin", "", [.. new TotalFigures(results).All()]);
        yield return new Section(
            "Thermodynamics",
            results.IsSimulated ? "Error bars are one standard error; most are smaller than their symbols." : "",
            [
                .. scans.OfAxis(), .. hasCurve ? caloric.Energy().Concat(caloric.HeatCapacity()).Concat(caloric.Others()) : [],
                .. scans.OfOtherKeys(),
            ]);
        yield return new Section(
            "In space", clouds.LeftOut,
            [.. clouds.All(), .. profiles.OfLength(), .. profiles.SpeciesDensities(), .. new ShotFigures(results).All()]);
        yield return new Section(
            "Occupations", "",
            [.. profiles.Occupations(), .. profiles.SpeciesOccupations(),
            .. hasCurve ? caloric.Misses().Concat(caloric.Temperatures()) : []]);
        yield return new Section(
            "Each point",
            "The methods against the reference, with their residuals. Every point's numbers are in occupations.csv.",
            [.. profiles.ByTemperature()]);
        yield return new RunFigures(results).Section();
        yield return new Section(
            "The ideal gas", "Closed forms for the fermions without their force.", [.. new IdealGasFigures(results).All()]);
    }
}
