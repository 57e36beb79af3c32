namespace OrleansThermostat.Silo.Connections;

/// <summary>Counts the commands that want each sweep of an embedded silo. A sweep is interrupted when its last command has gone.</summary>
/// <remarks>A command that comes during an interruption finds its sweep interrupted and resumes it, so the order does not matter.</remarks>
internal sealed class Attendance(Func<string, Task> interrupt)
{
    private readonly Dictionary<string, int> _commands = [];

    public void Enter(string sweep)
    {
        lock (_commands)
        {
            _commands[sweep] = _commands.GetValueOrDefault(sweep) + 1;
        }
    }

    public Task LeaveAsync(string sweep)
    {
        bool isLast;
        lock (_commands)
        {
            isLast = --_commands[sweep] == 0;
        }

        return isLast ? interrupt(sweep) : Task.CompletedTask;
    }
}
