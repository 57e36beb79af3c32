using OrleansThermostat.Client.Commands;

using var interruption = new Interruption();
var terminal = Terminal.OfProcess();
return terminal.Conclude(await CommandLine.RunAsync(args, terminal, interruption.Token));
