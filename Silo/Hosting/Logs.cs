using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>What a process logs, and where. The Logging section of the configuration overrides the levels.</summary>
internal static class Logs
{
    private const string Product = "OrleansThermostat";

    /// <summary>A command passes the product's warnings to its console, and keeps Orleans' to itself.</summary>
    public static void LogAsCommand(this IHostApplicationBuilder builder, Action<string> notify)
    {
        builder.Logging.SetMinimumLevel(LogLevel.None).AddFilter(Product, LogLevel.Information);
        builder.Logging.AddProvider(new Notices(notify)).AddFilter<Notices>(Product, LogLevel.Warning);

        // The status carries these problems, and the command shows the status.
        builder.Logging.AddFilter<Notices>($"{Product}.Grains.Compute", LogLevel.None);
        builder.Logging.AddFilter<Notices>($"{Product}.Grains.Sweeps.SweepGrain", LogLevel.None);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
    }

    public static void LogAsNode(this IHostApplicationBuilder builder)
    {
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Product, LogLevel.Information);

        // These warn of choices made on purpose (workstation GC, a short reminder period), or repeat a failed start's message.
        builder.Logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error).AddFilter("Orleans.Hosting", LogLevel.Error);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        // At its first tick, the watchdog reports a pause as long as the machine's uptime.
        builder.Logging.AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error);

        // The storage logs each failed request with its stack. The silo's worker says once that it cannot work, and why.
        builder.Logging.AddFilter("Orleans.Storage", LogLevel.None);

        // Orleans narrates a grain service's life under the service's own name.
        builder.Logging.AddFilter($"{Product}.Grains.Dispatch.WorkerService", LogLevel.Warning);
        builder.Logging.AddSimpleConsole(
            format => (format.SingleLine, format.UseUtcTimestamp, format.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ss'Z' "));
        builder.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
    }

    /// <summary>For what must be said without a logger. A log that cannot be written ends nothing.</summary>
    public static void TryWriteError(string message)
    {
        try
        {
            Console.Error.WriteLine(message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    private sealed class Notices(Action<string> notify) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            notify(exception is null ? formatter(state, null) : $"{formatter(state, exception)} {exception}");

        public void Dispose()
        {
        }
    }
}
