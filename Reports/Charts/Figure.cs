namespace OrleansThermostat.Reports.Charts;

/// <summary>One SVG file and its place in the report.</summary>
/// <param name="Name">The file's name without its extension, and the figure's anchor. It never holds users' text.</param>
/// <param name="Caption">Plain text.</param>
/// <param name="Panels">From left to right.</param>
internal sealed record Figure(string Name, string Caption, params IReadOnlyList<Chart> Panels)
{
    /// <summary>Whether the report shows it only on request, as one of many of its kind.</summary>
    public bool IsFolded { get; init; }

    /// <summary>The first of a family keeps the bare name, and the others are folded.</summary>
    public Figure Numbered(int index) => index == 0 ? this : this with { Name = $"{Name}-{index + 1}", IsFolded = true };
}

internal sealed record Section(string Heading, string Introduction, IReadOnlyList<Figure> Figures);
