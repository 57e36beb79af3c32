using System.Diagnostics;
using OrleansThermostat.Validation;

(string Name, Func<Table> Run)[] sections =
[
    ("thermometer", ThermometerChecks.PapersStudy),
    ("single-runs", ThermometerChecks.SingleRuns),
    ("occupations", CollapseChecks.Occupations),
    ("ideal", CollapseChecks.IdealGas),
    ("paper-force", CollapseChecks.PapersForce),
    ("mean-field", CollapseChecks.MeanField),
    ("hard-forces", CollapseChecks.HardForces),
    ("coverage", CollapseChecks.Coverage),
    ("exact", DiagonalisationChecks.ThermalAverages),
    ("ground-states", DiagonalisationChecks.GroundStates),
    ("few-ground", FewFermionChecks.GroundStates),
    ("few-thermal", FewFermionChecks.ThermalAverages),
    ("few-truncation", FewFermionChecks.Coverage),
    ("few-reach", FewFermionChecks.Reach),
    ("free-gases", FreeGasChecks.Canonical),
    ("barrier", FreeGasChecks.Barrier),
    ("systems", SystemChecks.MeanField),
    ("path-integrals", SystemChecks.PathIntegrals),
    ("corners", CornerChecks.Grid),
    ("correlated", () => CorrelatedChecks.Benchmarks(entry => entry.System.Fermions < 20)),
    ("twenty", () => CorrelatedChecks.Benchmarks(entry => entry.System.Fermions >= 20)),
    ("repulsion", StrongChecks.Repulsion),
    ("residual", StrongChecks.Residual),
    ("attraction", StrongChecks.Attraction),
    ("corrected-occupations", StrongChecks.Occupations),
    ("corrected-scalars", StrongChecks.HeatCapacityAndPapersForce),
    ("radius", CorrelatedChecks.Radius),
    ("species", CorrelatedChecks.ImpurityClouds),
    ("walk-settings", CorrelatedChecks.StepAndWidth),
    ("walk-coverage", CoverageChecks.Usual),
    ("walk-spreads", CoverageChecks.Spreads),
    ("walk-limits", CorrelatedChecks.Limits),
    ("ground", GroundChecks.Prototype),
    ("ground-bias", GroundChecks.Diagonalised),
    ("ground-settings", GroundChecks.StepAndPopulation),
    ("ground-coverage", CoverageChecks.GroundStates),
    ("field-ideal", FieldChecks.IdealGases),
    ("field", FieldChecks.Electrons),
    ("few", BiasChecks.FewElectrons),
    ("field-onset", FieldChecks.Onset),
    ("free-energy-integral", FieldChecks.Integral),
    ("free-energy-coverage", CoverageChecks.FreeEnergy),
    ("traps", TrapChecks.References),
    ("traps-free", TrapChecks.FreeGases),
    ("traps-alike", TrapChecks.Symmetries),
    ("traps-field", TrapChecks.PairsInAField),
    ("traps-ground", TrapChecks.FewElectrons),
];

string[] names = [.. sections.Select(section => section.Name)];
if (args.Except(names).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no section '{unknown}'. Name any of these, or none for all: {string.Join(' ', names)}");
    return 2;
}

if (ValidationPage.Find() is not { } page)
{
    Console.Error.WriteLine("docs/validation.md was not found. Run this from inside the repository.");
    return 2;
}

int misses = 0;
foreach ((string name, Func<Table> run) in sections.Where(section => args.Length == 0 || args.Contains(section.Name)))
{
    Console.WriteLine($"## {name}\n");
    var clock = Stopwatch.StartNew();
    Table table = run();
    page.Replace(name, table);
    misses += table.Misses;
    Console.WriteLine($"\n{clock.Elapsed.TotalSeconds:F0} s\n");
}

Console.WriteLine(misses == 0 ? "Every check passed." : $"{misses} rows missed their limits.");
return misses == 0 ? 0 : 1;
