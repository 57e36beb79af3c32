namespace OrleansThermostat.Physics.Integration;

/// <summary>The Runge-Kutta pair of orders 5 and 4 of Ch. Tsitouras, Comput. Math. Appl. 62 (2011) 770.</summary>
/// <remarks>The last stage is the new state, so its slope is the next step's first.</remarks>
internal static class Tsitouras
{
    public const int Order = 5;
    public const int Stages = 7;

    /// <summary>c: the time of each stage after the first, as a share of the step.</summary>
    public static ReadOnlySpan<double> Nodes => [0.161, 0.327, 0.9, 0.9800255409045097, 1, 1];

    /// <summary>The weights that give the difference between the two orders.</summary>
    public static ReadOnlySpan<double> ErrorWeights =>
    [
        -0.001780011052225777, -0.0008164344596567469, 0.007880878010261995, -0.1447110071732629,
        0.5823571654525552, -0.45808210592918697, 0.015151515151515152,
    ];

    /// <summary>a: the lower triangle, row by row.</summary>
    private static ReadOnlySpan<double> Triangle =>
    [
        0.161,
        -0.008480655492356989, 0.335480655492357,
        2.8971530571054935, -6.359448489975075, 4.3622954328695815,
        5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525,
        5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383,
        0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774,
    ];

    /// <summary>The weights of the earlier slopes in a stage.</summary>
    public static ReadOnlySpan<double> Weights(int stage) => Triangle.Slice(stage * (stage - 1) / 2, stage);
}
