namespace OrleansThermostat.Validation;

/// <summary>docs/validation.md, whose tables stand between <c>&lt;!-- NAME --&gt;</c> and <c>&lt;!-- /NAME --&gt;</c>.</summary>
internal sealed class ValidationPage(string path)
{
    public static ValidationPage? Find()
    {
        for (DirectoryInfo? folder = new(Environment.CurrentDirectory); folder is not null; folder = folder.Parent)
        {
            string path = Path.Combine(folder.FullName, "docs", "validation.md");
            if (File.Exists(path))
            {
                return new ValidationPage(path);
            }
        }

        return null;
    }

    public void Replace(string name, Table table)
    {
        string[] lines = File.ReadAllLines(path);
        int start = Array.IndexOf(lines, $"<!-- {name} -->"), end = Array.IndexOf(lines, $"<!-- /{name} -->");
        if (start < 0 || end < start)
        {
            throw new InvalidDataException($"{path} lacks the markers <!-- {name} --> and <!-- /{name} -->.");
        }

        File.WriteAllText(path, string.Join('\n', [.. lines[..(start + 1)], "", .. table.Lines, "", .. lines[end..], ""]));
    }
}
