using System.Globalization;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Studies;

/// <summary>The numbers that a key takes, as a refusal states them.</summary>
/// <param name="Least">Accepted itself, as is the other end.</param>
/// <param name="Most">In bare numbers.</param>
/// <param name="Proviso">What follows them in a message.</param>
internal readonly record struct Limits(double Least, double Most, string Proviso = "")
{
    private const int MostHalvings = 45;

    /// <summary>The search asks the rules some hundred times, and they visit every point.</summary>
    private const int MostPointsToSearch = 500;

    private static readonly double[] Decades = [.. Enumerable.Range(-12, 25).Select(power => Parse($"1e{power}"))];

    /// <summary>Those of the key's row, which its study may narrow.</summary>
    public static Limits Of(StudyKey key) => new(key.Range.Least, key.Range.Most);

    /// <summary>
    /// What the rules really accept beside the study's other keys, found by asking them, so that no limit is written down twice.
    /// Null where that is the whole of the row's range, or nothing, or where the study is too large to search.
    /// </summary>
    public static Limits? Within(Study study, StudyKey key, bool simulated)
    {
        (double least, double most) = key.Range;
        if (least == most || SizeRules.CountPoints(study, MostPointsToSearch) > MostPointsToSearch)
        {
            return null;
        }

        // What is wrong with other keys whatever this one is.
        string[] others = [.. ProblemsOf(study).Where(problem => !problem.Keys.Contains(key.Name)).Select(problem => problem.Keys[0])];
        if (IsAccepted(least) && IsAccepted(most))
        {
            return null;
        }

        bool isWhole = key is StudyKey<int> or StudyKey<int?> or StudyKey<int[]> or StudyKey<long>;
        double[] marks =
        [
            .. Decades.Concat(Decades.Select(size => -size)).Concat([0, 2, 3])
                .Where(mark => mark > least && mark < most && (!isWhole || double.IsInteger(mark))).Append(least).Append(most).Order(),
        ];
        int first = Array.FindIndex(marks, IsAccepted), last = first < 0 ? first : Array.FindLastIndex(marks, IsAccepted);
        return first < 0 ? null : new(Edge(first, first - 1), Edge(last, last + 1), " in this study");

        // The last accepted number of four digits on the way from one mark to the next.
        double Edge(int from, int towards)
        {
            (double inside, double outside) = (marks[from], marks[Math.Clamp(towards, 0, marks.Length - 1)]);
            for (int halving = 0; halving < MostHalvings; halving++)
            {
                double middle = isWhole ? Math.Floor((inside + outside) / 2) : Parse($"{(inside + outside) / 2:G4}");
                if (middle == inside || middle == outside)
                {
                    break;
                }

                (inside, outside) = IsAccepted(middle) ? (middle, outside) : (inside, middle);
            }

            return inside;
        }

        bool IsAccepted(double value)
        {
            Study tried = study;
            InputException.Collect([], () => tried = KeyFormat.Of(key).Read(study, new Scalar(new("", 0, key.Name), Numeral.Write(value))));
            return ProblemsOf(tried).All(problem => !problem.Keys.Contains(key.Name) && others.Contains(problem.Keys[0]));
        }

        IEnumerable<StudyProblem> ProblemsOf(Study tried) =>
            StudyRules.Problems(tried, simulated).ToArray() is [_, ..] broken ? broken : StudyRules.Obstacles(tried, simulated);
    }

    private static double Parse(FormattableString number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
