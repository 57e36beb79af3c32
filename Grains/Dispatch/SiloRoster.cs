using System.Diagnostics;
using System.Runtime.InteropServices;
using OrleansThermostat.Grains.Runs;

namespace OrleansThermostat.Grains.Dispatch;

/// <summary>
/// Which silo holds which of a sweep's runs. It is never stored: a new coordinator learns it from the silos' next reports.
/// </summary>
internal sealed class SiloRoster
{
    /// <summary>Keeps the reports that a coordinator gets unasked to 250 a second, however large the cluster.</summary>
    private static readonly TimeSpan PeriodPerSilo = TimeSpan.FromMilliseconds(4);

    private readonly Dictionary<SiloAddress, LastReport> _silos = [];

    /// <summary>How many silos hold each run: more than one only for a moment, after a failure.</summary>
    private readonly Dictionary<RunId, int> _holders = [];

    /// <summary>The runs that have been taken up or let go of since the last grant.</summary>
    private readonly List<RunId> _changed = [];

    // These are sums over all silos' demands, kept up so that a grant need not visit the silos.
    private int _idle;
    private int _fair;

    public TimeSpan Period => TimeSpan.FromTicks(Math.Max(Assignment.ShortestPeriod.Ticks, PeriodPerSilo.Ticks * _silos.Count));

    public int Threads { get; private set; }

    public bool HoldsRuns => _holders.Count > 0;

    public IEnumerable<(string Silo, RunReport Report)> Runs => _silos.Values
        .SelectMany(silo => silo.Report.Runs.Select(run => (silo.Report.SiloName, run)))
        .DistinctBy(held => held.run.Run);

    /// <summary>The last reports of the silos that have a problem, by name.</summary>
    public IEnumerable<SiloReport> Unhealthy =>
        _silos.Values.Select(silo => silo.Report).Where(report => report.Problem is not null)
            .OrderBy(report => report.SiloName, StringComparer.Ordinal);

    /// <summary>Whether any silo can compute for the sweep.</summary>
    public bool HasHealthySilo => _silos.Values.Any(silo => silo.Report is { Problem: null, Threads: > 0 });

    /// <summary>Why a run that is held cannot reach the store.</summary>
    public string? StoreProblem => Runs.Select(held => held.Report.Problem).FirstOrDefault(problem => problem is not null);

    public bool Knows(SiloAddress silo) => _silos.ContainsKey(silo);

    public bool IsSilent(SiloAddress silo) =>
        !_silos.TryGetValue(silo, out LastReport? last) || Stopwatch.GetElapsedTime(last.Time) > 3 * Period;

    /// <summary>No more silos with idle threads than it takes for this many runs.</summary>
    public HashSet<SiloAddress> IdleFor(long runs)
    {
        HashSet<SiloAddress> idle = [];
        foreach (SiloReport report in _silos.Values.Select(silo => silo.Report).TakeWhile(_ => runs > 0 && _idle > 0))
        {
            if (report.Demand.Idle > 0 && idle.Add(report.Silo))
            {
                runs -= report.Demand.Idle;
            }
        }

        return idle;
    }

    /// <summary>Replaces what is known of the silo; false for a report that a later one has overtaken.</summary>
    public bool Accept(SiloReport report)
    {
        if (_silos.GetValueOrDefault(report.Silo)?.Report.Sequence >= report.Sequence)
        {
            return false;
        }

        Note(report with { Runs = [.. report.Runs.Where(run => run.Phase != RunPhase.Released)] });
        return true;
    }

    /// <summary>Gives the silo its part of the runs that have work left and that nobody holds.</summary>
    public (RunId[] Granted, bool GiveBack) Allot(SiloAddress silo, ReadyRuns ready)
    {
        _changed.ForEach(run => ready.Review(run, _holders.ContainsKey(run)));
        _changed.Clear();

        SiloReport report = _silos[silo].Report;
        (int idle, int fair) = (_idle - report.Demand.Idle, _fair - Math.Max(0, report.Demand.Fair));
        int available = ready.Count(Math.Max(0, report.Demand.Ahead) + fair, _holders.ContainsKey);
        RunId[] granted = ready.Take(report.Demand.Grant(available, idle, fair), _holders.ContainsKey);
        if (granted.Length > 0)
        {
            Note(report with
            {
                Runs = [.. report.Runs, .. granted.Select(run => new RunReport { Run = run })],
                Demand = report.Demand.After(granted.Length),
            });
        }

        return (granted, granted.Length == 0 && report.Demand.ShouldGiveBack(available, idle, fair));
    }

    /// <summary>Frees the runs of silos that have left.</summary>
    public void Forget(Func<SiloAddress, bool> hasLeft)
    {
        foreach (SiloAddress silo in _silos.Keys.Where(hasLeft).ToArray())
        {
            Remove(silo);
        }
    }

    private void Note(SiloReport report)
    {
        SiloReport? last = _silos.GetValueOrDefault(report.Silo)?.Report;
        _silos[report.Silo] = new LastReport(report, Stopwatch.GetTimestamp());

        // Most runs are held as before, and those need no visit to the table of all.
        HashSet<RunId> gone = [.. last?.Runs.Select(run => run.Run) ?? []];
        Count(report, report.Runs.Select(run => run.Run).Where(run => !gone.Remove(run)), sign: 1);
        if (last is not null)
        {
            Count(last, gone, sign: -1);
        }
    }

    private void Remove(SiloAddress silo)
    {
        if (_silos.Remove(silo, out LastReport? last))
        {
            Count(last.Report, last.Report.Runs.Select(run => run.Run), sign: -1);
        }
    }

    private void Count(SiloReport report, IEnumerable<RunId> runs, int sign)
    {
        Threads += sign * report.Threads;
        _idle += sign * report.Demand.Idle;
        _fair += sign * Math.Max(0, report.Demand.Fair);
        foreach (RunId run in runs)
        {
            int holders = CollectionsMarshal.GetValueRefOrAddDefault(_holders, run, out bool wasHeld) += sign;
            if (holders == 0)
            {
                _holders.Remove(run);
            }

            if (holders == 0 || !wasHeld)
            {
                _changed.Add(run);
            }
        }
    }

    private sealed record LastReport(SiloReport Report, long Time);
}
