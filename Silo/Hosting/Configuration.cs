using Microsoft.Extensions.Configuration;
using OrleansThermostat.Grains;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>The sources of a process's settings.</summary>
internal static class Configuration
{
    /// <summary>appsettings.json in the working directory, and over it the environment.</summary>
    public static IConfiguration Load()
    {
        string file = Path.GetFullPath("appsettings.json");
        try
        {
            var sources = new ConfigurationBuilder();
            return (File.Exists(file) ? sources.AddJsonFile(file) : sources).AddEnvironmentVariables().Build();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new InvalidSettingsException($"{file} cannot be read ({ErrorText.RootCause(error)}). Correct or remove it.");
        }
    }

    /// <summary>
    /// Reads <c>--name value</c> and <c>--name=value</c>. The library's reader drops what it does not understand in silence.
    /// </summary>
    public static Dictionary<string, string> ParseFlags(string[] flags)
    {
        Dictionary<string, string> values = [];
        for (int i = 0; i < flags.Length; i++)
        {
            // The argument is not quoted in the message: it may be a connection string.
            string[] parts = flags[i].StartsWith("--", StringComparison.Ordinal)
                ? flags[i][2..].Split('=', 2)
                : throw new InvalidSettingsException($"Argument {i + 1} is not an option. See --help.");
            values[parts[0]] = parts.Length == 2 ? parts[1]
                : ++i < flags.Length ? flags[i]
                : throw new InvalidSettingsException($"--{parts[0]} needs a value. See --help.");
        }

        return values;
    }
}
