using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>Resolves a study from its file and flags, and refuses it with all of its problems at once.</summary>
internal sealed class StudyReader
{
    private static readonly StudyKey UnitsKey = StudyKeys.Find(StudyKeys.Units)!;

    private readonly List<string> _problems = [];
    private readonly Dictionary<string, Setting> _settings = [];
    private string _source = "the study";
    private bool _isPiped;

    /// <summary>Whether the units were meant by a key that is misspelt or misplaced, or by a line that is no TOML.</summary>
    private bool _hasLostUnits;

    /// <summary>What the user should know of how the input was understood. None of it stops anything.</summary>
    public List<string> Notes { get; } = [];

    public bool IsNamed => _settings.ContainsKey("name");

    /// <summary>Adds the keys of a study that has no file. Unless it names itself, its content does.</summary>
    public StudyReader AddPiped(Stream input)
    {
        _isPiped = true;
        return AddKeys(TextFile.Read(input, "study", Notes), "study");
    }

    /// <summary>Adds the keys of a file, whose name is the default name of the sweep.</summary>
    public StudyReader AddFile(string path) => AddText(TextFile.Read(path, Notes), path);

    /// <summary>Adds the keys of a text that gives the sweep no name.</summary>
    public StudyReader AddKeys(string text, string source)
    {
        _source = source;
        bool isJson = text.TrimStart() is ['{', ..];
        AddTable(isJson ? JsonSettings.ReadFile(text, source, _problems) : TomlReader.ReadFile(text, source, _problems));
        return this;
    }

    public StudyReader AddText(string text, string path)
    {
        AddKeys(text, path);
        if (_settings.Count == 0 && _problems.Count == 0)
        {
            Notes.Add($"{path}: sets nothing, so every key has its default, which is the paper's study. Check that the file was saved.");
        }

        _settings.TryAdd("name", new Scalar(new Origin(path, 0, "name"), Path.GetFileNameWithoutExtension(path)));
        return this;
    }

    /// <summary>Overrides a key with a flag's text.</summary>
    public StudyReader AddFlag(string option, string key, string text)
    {
        var origin = new Origin(option, 0, key);
        Add(key.Equals("name", StringComparison.OrdinalIgnoreCase) && text is not ['"' or '\'', ..]
            ? new Scalar(origin, text)
            : TomlReader.ReadFlag(text, origin, _problems));
        return this;
    }

    /// <summary>Overrides a key with the text of <c>--set section.key=value</c>.</summary>
    public StudyReader AddAssignment(string assignment)
    {
        if (assignment.Split('=', 2) is [var key, var text] && !string.IsNullOrWhiteSpace(key))
        {
            return AddFlag("--set", key.Trim(), text);
        }

        _problems.Add(
            $"--set: '{Spelling.Show(assignment)}' assigns nothing. Write section.key=value, as in --set system.fermions=6.");
        return this;
    }

    /// <summary>Makes the swept values that were given so far an addition to those of a stored study, which is to be the default.</summary>
    public StudyReader AddTo(Study stored)
    {
        bool addsTraps = IsGiven(SweptTraps.Key);
        foreach (StudyKey key in StudyKeys.All)
        {
            bool hasList = key.Swept is not null || (key.Name == StudyKeys.GFactor && stored.GFactors.Count > 0);
            if (hasList && IsGiven(key))
            {
                InputException.Collect(_problems, () => _settings[key.Name] = StoredValues.With(stored, key, _settings[key.Name]));
            }
            else if (addsTraps && StoredValues.AsTyped(stored, key) is { } typed)
            {
                _settings.TryAdd(key.Name, typed);
            }
        }

        return this;
    }

    /// <summary>The sweep's name alone. Other values may be wrong, but a line that is not understood could hold the name.</summary>
    /// <exception cref="InputException">The name is not certain.</exception>
    public string ResolveName()
    {
        Dictionary<StudyKey, List<string>> unread = [];
        string name = Read(new Study(), [StudyKeys.Find("name")!], unread).Name;
        List<string> problems = [.. _problems, .. unread.Values.SelectMany(problem => problem)];
        return problems.Count == 0 ? name : throw new InputException(problems);
    }

    /// <summary>Whether a file or a flag has set the key.</summary>
    public bool IsGiven(StudyKey key) => _settings.ContainsKey(key.Name);

    /// <summary>The study that results from giving <paramref name="defaults"/> all that was added.</summary>
    /// <param name="defaults">By default the paper's study.</param>
    /// <param name="simulated">False where only references are wanted, so that it does not matter what a method can run.</param>
    /// <exception cref="InputException">With every problem found.</exception>
    public Study Resolve(Study? defaults = null, bool simulated = true)
    {
        Dictionary<StudyKey, List<string>> unread = [];
        Study inUnits = Read(defaults ?? new Study(), [UnitsKey], unread);
        if (unread.ContainsKey(UnitsKey) || (_hasLostUnits && !IsGiven(UnitsKey)))
        {
            // No quantity can be judged in unknown units.
            StudyKey[] unjudged = [UnitsKey, .. StudyKeys.All.Where(key => key.TakesUnits() && IsGiven(key))];
            Array.ForEach(unjudged, key => unread.TryAdd(key, []));
        }

        Study trapped = Read(inUnits, StudyKeys.All.Where(key => key.DefinesUnits && key != UnitsKey), unread);
        Study[] traps = ReadInEachTrap(trapped, unread);
        _problems.AddRange(unread.Where(key => key.Value.Count > 0)
            .SelectMany(key => WithTrueLimits(traps[0], key.Key, simulated) ?? key.Value));
        Study study = Combine(traps) with { Typed = Typed(trapped, unread) };
        if (_problems.Count == 0)
        {
            // A misread unit may be why a rule is broken, so these come first.
            var units = new UnitNotes(traps[0], namesUnits: study.Units != UnitSystem.Nuclear || IsGiven(UnitsKey));
            Notes.AddRange(StudyNotes.OnUnits(study).Select(Describe));
            Notes.AddRange(StudyKeys.All.Where(IsGiven).SelectMany(key => units.About(key, _settings[key.Name])));
        }

        // A rule about a key that could not be read would judge its default, and only confuse.
        _problems.AddRange(
            StudyRules.Problems(study, simulated).Where(problem => !unread.Keys.Any(key => problem.Keys.Contains(key.Name)))
                .Select(Describe));
        if (Array.Find([StudyKeys.Species, StudyKeys.Particles], _settings.ContainsKey) is { } given
            && _settings.TryGetValue("system.fermions", out Setting? fermions))
        {
            _problems.Add(fermions.Origin.Describe($"{given} gives the fermions already. Keep one of the two keys."));
        }

        if (_problems.Count == 0)
        {
            _problems.AddRange(StudyRules.Obstacles(study, simulated).Select(Describe));
        }

        if (_problems.Count == 0)
        {
            Notes.AddRange(StudyNotes.About(study).Concat(simulated ? StudyNotes.OnMethod(study) : []).Select(Describe));
        }

        return _problems.Count > 0 ? throw new InputException(_problems)
            : _isPiped && !IsNamed ? study with { Name = SweepName.Of(study) }
            : study;
    }

    /// <summary>The study for each trap frequency. Every list is expanded anew in each, so this ends at the limit of points.</summary>
    private Study[] ReadInEachTrap(Study trapped, Dictionary<StudyKey, List<string>> unread)
    {
        StudyKey[] keys = [.. StudyKeys.All.Where(key => !key.DefinesUnits)];
        List<Study> traps = [];
        int points = 0;
        foreach (Study trap in trapped.ForEachTrap())
        {
            traps.Add(Read(trap, keys, unread));
            points += SizeRules.CountPoints(traps[^1]);
            if (points > SizeRules.MostPoints)
            {
                StudyProblem tooMany = SizeRules.TooManyPoints(SweptTraps.Key.Set(traps[0], SweptTraps.Key.Get(trapped)));
                throw new InputException([.. _problems, .. unread.Values.SelectMany(problems => problems), Describe(tooMany)]);
            }
        }

        return [.. traps];
    }

    private Study Read(Study study, IEnumerable<StudyKey> keys, Dictionary<StudyKey, List<string>> unread)
    {
        foreach (StudyKey key in keys.Where(key => IsGiven(key) && !unread.ContainsKey(key)))
        {
            List<string> problems = [];
            if (!InputException.Collect(problems, () => study = KeyFormat.Of(key).Read(study, _settings[key.Name])))
            {
                unread[key] = problems;
            }
        }

        return study;
    }

    /// <summary>The problems of a key that could not be read, if its limits in this study are narrower than its row's.</summary>
    private List<string>? WithTrueLimits(Study study, StudyKey key, bool simulated)
    {
        List<string> problems = [];
        return Limits.Within(study, key, simulated) is { } limits
            && !InputException.Collect(problems, () => KeyFormat.Of(key, limits).Read(study, _settings[key.Name]))
                ? problems
                : null;
    }

    /// <summary>One study from those that were read for each trap frequency, where physical units give other numbers.</summary>
    private Study Combine(Study[] traps)
    {
        if (traps.Length == 1 || _problems.Count > 0)
        {
            return traps[0];
        }

        string[] differing =
        [
            .. from key in StudyKeys.All
               where key.TakesUnits() && key != SweptTraps.Key
               where traps.DistinctBy(own => KeyFormat.Of(key).Write(own)?.ToJsonString()).Skip(1).Any()
               select key.Name,
        ];
        return SweptTraps.Key.Set(traps[0], Array.ConvertAll(traps, own => own.Omega)) with
        {
            ByTrap = differing.Length > 0 ? new(differing, traps.ToDictionary(own => own.Omega, own => own with { Typed = null })) : null,
        };
    }

    private Dictionary<string, TypedValue>? Typed(Study defaults, Dictionary<StudyKey, List<string>> unread)
    {
        Dictionary<string, TypedValue> typed = (
            from key in StudyKeys.All.Except(unread.Keys)
            let value = IsGiven(key) ? key.AsTyped(_settings[key.Name], defaults.Units) : defaults.Typed?.GetValueOrDefault(key.Name)
            where value is not null
            select (key.Name, value)).ToDictionary();
        return typed.Count > 0 ? typed : null;
    }

    /// <summary>Blames the first of a problem's keys that the user gave.</summary>
    private string Describe(StudyProblem problem) =>
        (problem.Keys.Select(_settings.GetValueOrDefault).FirstOrDefault(setting => setting is not null)?.Origin
            ?? new Origin(_source, 0, problem.Keys[0])).Describe(problem.Text);

    private void AddTable(SettingTable table)
    {
        foreach (Setting setting in table.Entries.Values.TakeWhile(_ => _problems.Count < InputException.MostProblems))
        {
            Add(setting);
        }
    }

    private void Add(Setting setting)
    {
        string name = setting.Origin.Key;
        if (setting is Unreadable)
        {
            _hasLostUnits |= StudyKeys.Find(name) == UnitsKey;
        }
        else if (StudyKeys.Find(name) is { } key)
        {
            _settings[key.Name] = setting;
        }
        else if (!KeyHints.Sections.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            _problems.Add(setting.Origin.Describe(KeyHints.WhyUnknown(setting)));
            _hasLostUnits |= KeyHints.Meant(name) == UnitsKey;
        }
        else if (setting is SettingTable section)
        {
            AddTable(section);
        }
        else
        {
            _problems.Add(setting.Origin.Describe($"is a section, not a key. Its keys are: {KeyHints.KeysOf(name)}."));
        }
    }
}
