using System.Globalization;

namespace OrleansThermostat.Outputs.Tests;

internal static class Tables
{
    public static double Number(this string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>Reads as numpy does: split at every comma, with identifiers for headers and no byte-order mark.</summary>
    public static Dictionary<string, string>[] Rows(this Workspace workspace, string file)
    {
        string text = System.Text.Encoding.UTF8.GetString(File.ReadAllBytes(workspace.PathOf(file)));
        string[][] lines = [.. text.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        Assert.All(lines[0], header => Assert.Matches("^[A-Za-z][A-Za-z0-9_]*$", header));
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines[1..].Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
