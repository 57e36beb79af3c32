using OxyPlot;

namespace OrleansThermostat.Reports.Charts;

/// <summary>A colour and a marker that go together, so that a figure also reads in grey.</summary>
internal readonly record struct Pen(OxyColor Colour, MarkerType Marker, double Scale = 1)
{
    // Okabe and Ito's palette for every kind of colour vision, without its yellow, which is faint on white.
    private static readonly Pen[] Palette =
    [
        new(OxyColor.Parse("#0072B2"), MarkerType.Circle),
        new(OxyColor.Parse("#D55E00"), MarkerType.Square),
        new(OxyColor.Parse("#009E73"), MarkerType.Triangle),
        new(OxyColor.Parse("#CC79A7"), MarkerType.Diamond),
        new(OxyColor.Parse("#E69F00"), MarkerType.Circle),
        new(OxyColor.Parse("#56B4E9"), MarkerType.Square),
    ];

    /// <summary>The most series that one plot tells apart.</summary>
    public static int Count => Palette.Length;

    public static Pen Ink { get; } = new(OxyColor.Parse("#222222"), MarkerType.Circle);

    public static Pen Grey { get; } = new(OxyColor.Parse("#888888"), MarkerType.Circle);

    public static Pen Doubt { get; } = new(OxyColor.Parse("#B00020"), MarkerType.Circle, Scale: 2.4);

    public Pen Faint => this with { Colour = OxyColor.FromAColor(110, Colour) };

    /// <summary>For mean-field values beside corrected ones. Draw it open.</summary>
    public Pen Crossed => this with { Marker = MarkerType.Cross };

    /// <summary>For the values of others, by their source. Drawn open, it frames a symbol that agrees.</summary>
    public static Pen Published(int source) => Ink with { Marker = source % 2 == 0 ? MarkerType.Square : MarkerType.Diamond, Scale = 1.6 };

    public static Pen Number(int index) => Palette[index];
}
