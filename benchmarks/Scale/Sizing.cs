using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Scale;

/// <summary>What a large cluster's load follows from: the size of a checkpoint, and the membership's traffic.</summary>
internal static class Sizing
{
    public static Task MeasureAsync()
    {
        var study = new Study { Methods = ["correlated"], Dimensions = [2], Species = [[2, 1]], Coulombs = [2], Temperatures = [4] };
        foreach (SweepPoint point in study.Points())
        {
            // Blocks and series fill up and are halved, so the size swings.
            var simulation = new Simulation(study.SettingsOf(point, 0));
            int largest = Enumerable.Range(1, 200).Max(step => simulation.AdvanceTo(5 * step) ? simulation.Save().Length : 0);
            Console.WriteLine($"Largest checkpoint of a dot: {largest / 1e3:F0} KB");
        }

        foreach (int silos in new[] { 10, 100, 1000 })
        {
            var periods = new ClusterPeriods(Math.Max(silos, new HostSettings().ClusterSize));
            double entities = silos * (silos + 1) / periods.MembershipRefresh.TotalSeconds + silos / periods.Heartbeat.TotalSeconds;
            Console.WriteLine($"{silos} silos read the membership every {periods.MembershipRefresh.TotalSeconds:F0} s, "
                + $"which is {entities:F0} entities a second with their heartbeats");
        }

        return Task.CompletedTask;
    }
}
