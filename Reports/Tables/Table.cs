namespace OrleansThermostat.Reports.Tables;

/// <summary>One tidy table of results. It is written as a CSV file, and results.json tells other readers how to build it.</summary>
/// <param name="Name">That of its file, and of its attribute in Python.</param>
/// <param name="Entries">The list in results.json whose entries give the rows; null for a table that only its file holds.</param>
/// <param name="Parts">One for each entry, which gives its columns even where it has no rows.</param>
internal sealed record Table(string Name, string? Entries, IEnumerable<TablePart> Parts)
{
    /// <summary>The lists within an entry that give it several rows, the outermost first.</summary>
    public IReadOnlyList<Loop> Loops { get; init; } = [];

    /// <summary>What its columns' names begin with where all tables stand side by side, as in xarray.</summary>
    public string Stem { get; init; } = "";

    public string File => $"{Name}.csv";

    public IEnumerable<TableColumn> Columns =>
        Parts.SelectMany(part => part.Columns).DistinctBy(column => (column.Header, column.Name));
}

/// <summary>The rows that one point or total gives a table.</summary>
internal sealed record TablePart(int Rows, IReadOnlyList<TableColumn> Columns);

/// <param name="Name">That of the dimension which it spans.</param>
/// <param name="Field">The path of the list, as in <see cref="TableColumn.Field"/>.</param>
internal sealed record Loop(string Name, string Field);

/// <summary>A column as one point or total fills it.</summary>
/// <param name="Header">In the CSV file, where it ends with the unit; null for sentences, which would need quotes there.</param>
/// <param name="Name">In Python; null where another column or table holds the same there.</param>
/// <param name="Field">
/// The path of its value in an entry of results.json, such as "energy/mean". The step "#0" is the place in the first loop, and "0" is
/// a list's first item. A path that begins with "/" starts from the whole document.
/// </param>
/// <param name="ValueAt">Gives the value in each of the entry's rows.</param>
internal sealed record TableColumn(string? Header, string? Name, string? Field, Func<int, object?> ValueAt)
{
    /// <summary>In plain letters, and empty for a pure number; null for what is no quantity.</summary>
    public string? Unit { get; init; }

    public Reading Reading { get; init; }

    public ColumnPlace Place { get; init; }

    /// <summary>Whether it says which point or total a row belongs to.</summary>
    public bool IsKey { get; init; }

    /// <summary>It has one value in all the rows of an entry.</summary>
    public static TableColumn Constant(string? header, string? name, string? field, object? value) => new(header, name, field, _ => value);

    /// <summary>The same for a column whose header needs no unit.</summary>
    public static TableColumn Constant(string name, string field, object? value) => Constant(name, name, field, value);

    /// <summary>Python gets it from another column or table.</summary>
    public static TableColumn InCsvAlone(string header, object? value) => Constant(header, name: null, field: null, value);

    /// <summary>It stands after every column that a release had.</summary>
    public TableColumn Appended() => this with { Place = ColumnPlace.Appended };
}

/// <summary>How a reader turns a field into a cell. The names, in snake case, stand in results.json.</summary>
internal enum Reading
{
    /// <summary>The field is the cell.</summary>
    Value,

    /// <summary>A missing field is false.</summary>
    Flag,

    /// <summary>The field is a list of warnings, and the cell has the kinds of those that are no remarks.</summary>
    Warnings,

    /// <summary>The cell has the kinds of the remarks.</summary>
    Remarks,

    /// <summary>The cell has the messages, one on each line.</summary>
    Messages,

    /// <summary>The field is a profile, and the cell says whether this row of it is left at its mean-field value.</summary>
    MeanField,
}

/// <summary>The order of a CSV file's columns, which keeps those of each release in their places.</summary>
internal enum ColumnPlace
{
    Body,

    /// <summary>The keys in the units in which they were typed.</summary>
    Typed,

    Appended,
}
