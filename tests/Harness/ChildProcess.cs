using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace OrleansThermostat.Harness;

/// <summary>A process that a test has started, with what it has written so far.</summary>
public sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _reading;

    internal ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        Signals.LetChildrenBeInterrupted();
        _process = Process.Start(start)!;
        _reading = Task.WhenAll(CopyAsync(_process.StandardOutput, _output), CopyAsync(_process.StandardError, _error));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>The most memory that the process has held so far; 0 once it has exited.</summary>
    public long PeakBytes
    {
        get
        {
            try
            {
                _process.Refresh();
                return _process.PeakWorkingSet64;
            }
            catch (InvalidOperationException)
            {
                return 0;
            }
        }
    }

    /// <summary>All that it has written so far, to files and pipes, as Linux counts it; 0 once it has exited.</summary>
    public long WrittenBytes
    {
        get
        {
            try
            {
                string line = File.ReadLines($"/proc/{Id}/io").First(entry => entry.StartsWith("wchar:", StringComparison.Ordinal));
                return long.Parse(line["wchar:".Length..], CultureInfo.InvariantCulture);
            }
            catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
            {
                return 0;
            }
        }
    }

    public string Output => Read(_output);

    public string Error => Read(_error);

    public void Send(Signal signal) => Signals.Send(Id, signal);

    /// <summary>SIGKILL; returns when the process is gone.</summary>
    public Task<Outcome> KillAsync()
    {
        _process.Kill();
        return ExitAsync();
    }

    public async Task<Outcome> ExitAsync(TimeSpan? timeout = null)
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _reading).WaitAsync(timeout ?? Wait.DefaultTimeout);
        }
        catch (TimeoutException)
        {
            throw new TimeoutException($"Waited in vain for a process to exit. {this}");
        }

        return new Outcome(_process.ExitCode, Output, Error);
    }

    /// <summary>Waits until the process has written the text to either stream, and fails if it exits first.</summary>
    public Task WaitForTextAsync(string text, TimeSpan? timeout = null) => WaitUntilAsync(
        $"the text '{text}'", () => Task.FromResult((Output + Error).Contains(text, StringComparison.Ordinal)), timeout);

    /// <summary>Waits for a condition that this process brings about, and fails if it exits first.</summary>
    public async Task WaitUntilAsync(string what, Func<Task<bool>> condition, TimeSpan? timeout = null)
    {
        try
        {
            await Wait.UntilAsync(what, HoldsAsync, timeout);
        }
        catch (TimeoutException late)
        {
            throw new TimeoutException($"{late.Message} {this}", late);
        }

        async Task<bool> HoldsAsync()
        {
            bool ended = _reading.IsCompleted;
            return await condition() || (ended ? throw new InvalidOperationException($"Exited before {what}. {this}") : false);
        }
    }

    public override string ToString() => $"Process {Id} wrote:\n{Output}\n{Error}";

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    // Reading a pipe blocks a thread on Unix, and the pool grows too slowly for many processes.
    private static Task CopyAsync(StreamReader reader, StringBuilder text) => Task.Factory.StartNew(
        () =>
        {
            byte[] bytes = new byte[4096];
            char[] characters = new char[bytes.Length + 1];
            Decoder decoder = reader.CurrentEncoding.GetDecoder();
            for (int count; (count = reader.BaseStream.Read(bytes)) > 0;)
            {
                lock (text)
                {
                    text.Append(characters, 0, decoder.GetChars(bytes, 0, count, characters, 0));
                }
            }
        },
        TaskCreationOptions.LongRunning);

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
