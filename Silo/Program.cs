using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Hosting;

AddressSpace.Economise();
if (args is ["--help" or "-h"])
{
    Console.WriteLine("""
        Runs a node of an OrleansThermostat cluster, as `thermostat silo` does.

          --cluster CONNECTION_STRING   Azure Storage (or THERMOSTAT_CLUSTER)
          --cluster-id ID               Tells clusters in one storage account apart
          --cluster-size N              The most silos that the cluster will have (default: 100)
          --threads N                   Compute threads (default: the cores that it may use)
          --listen ADDRESS              Default: 127.0.0.1
          --advertise ADDRESS           Where others reach this node, if not at the address it listens on
          --silo-port PORT              Default: 11111, or a free port if that is taken
          --gateway-port PORT           Default: 30000, likewise
          --tls-certificate FILE        PKCS #12; its password in THERMOSTAT_TLS_PASSWORD
          --tls-authority FILE          The certificate that signs those of silos and clients
          --dashboard PORT              The Orleans dashboard, on 127.0.0.1

        Example: OrleansThermostat.Silo --cluster UseDevelopmentStorage=true --threads 8
        """);
    return 0;
}

try
{
    var settings = HostSettings.FromConfiguration(args);
    AddressSpace.WarnIfTight(settings.Threads, Logs.TryWriteError);
    await SiloNode.RunAsync(settings, CancellationToken.None);
    return 0;
}
catch (Exception error) when (error is InvalidSettingsException or HostFailedException)
{
    Logs.TryWriteError(error.Message);
    return error is InvalidSettingsException ? 2 : 1;
}
