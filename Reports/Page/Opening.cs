using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Page;

/// <summary>The figures with which a report opens, before its warnings and tables.</summary>
/// <param name="Introduction">Empty for none.</param>
/// <param name="Figures">They are taken out of their sections.</param>
/// <param name="IsOfThePaper">Whether they are those of Schnack's paper.</param>
internal sealed record Opening(string Introduction, IReadOnlyList<Figure> Figures, bool IsOfThePaper)
{
    private static readonly (string Name, string Number)[] OfThePaper =
    [
        ("packets", "Figure 1"), ("canonical-occupations", "Figure 2, left"), ("caloric-curve", "Figure 2, right"),
        ("start", "Figure 3, left"), ("course", "Figure 3, middle"), ("time-average", "Figure 3, right"),
        ("temperatures", "Figure 4"), ("occupations", "Figure 5"),
    ];

    /// <summary>A sweep that has run the paper's thermostat opens as the paper does, and any other with what was swept.</summary>
    public static Opening Of(SweepResults results, IReadOnlyList<Section> sections)
    {
        Figure[] figures = [.. sections.SelectMany(section => section.Figures)];
        Section? ofOneRun = sections.FirstOrDefault(section => section.Figures.Any(figure => figure.Name == OfThePaper[0].Name));
        return ofOneRun is not null && results.Points.Any(point => point.IsSteered && point.Series.Count > 1)
            ? AsInThePaper(figures, ofOneRun.Introduction)
            : AgainstWhatWasSwept(figures, hasTotals: sections[0].Figures.Count > 0);
    }

    private static Opening AsInThePaper(Figure[] figures, string whichRun)
    {
        IEnumerable<Figure> numbered =
            from place in OfThePaper
            join figure in figures on place.Name equals figure.Name
            select figure with { Caption = $"{place.Number}. {figure.Caption}" };
        string introduction = "These are the five figures of J. Schnack, Physica A 259 (1998) 49, with their numbers there, drawn from "
            + $"this sweep. Figures 1, 3 and 4 follow one run. {whichRun}";
        return new(introduction, [.. numbered], IsOfThePaper: true);
    }

    /// <summary>The first figure, and beside it the one that adds most.</summary>
    private static Opening AgainstWhatWasSwept(Figure[] figures, bool hasTotals)
    {
        string[] preferred = hasTotals ? [] : ["cloud", "density", "axis-densities-x", "occupations"];
        IEnumerable<Figure> others = preferred.SelectMany(name => figures.Where(figure => figure.Name == name)).Concat(figures)
            .Where(figure => figure is { Panels.Count: 1, IsFolded: false } && figure != figures[0]);
        return new("", [figures[0], .. others.Take(figures[0].Panels.Count == 1 ? 1 : 0)], IsOfThePaper: false);
    }
}
