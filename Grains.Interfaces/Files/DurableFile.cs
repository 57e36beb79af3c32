using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace OrleansThermostat.Grains.Interfaces.Files;

/// <summary>Writes files that are on the disk when the call returns.</summary>
/// <remarks>A file server over its quota takes every write, and says no only to fsync or close. .NET discards the errors of both.</remarks>
internal static class DurableFile
{
    private const int Interrupted = 4;

    /// <summary>EINVAL, EROFS, and ENOTSUP of macOS and of Linux: this kind of file cannot be flushed.</summary>
    private static readonly int[] NothingToFlush = [22, 30, 45, 95];

    private static readonly SystemCall? Fsync = Find("fsync");
    private static readonly SystemCall? Close = Find("close");

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int SystemCall(int descriptor);

    /// <summary>A file that cannot be written in full is removed.</summary>
    /// <exception cref="IOException">With the system's reason.</exception>
    public static void Write(string path, FileMode mode, Action<FileStream> write, bool isPrivate = false)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var file = new FileStream(path, options);
        try
        {
            using (file)
            {
                write(file);
                Finish(file);
            }
        }
        catch
        {
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Makes sure of what was written to a descriptor, if that is a file's.</summary>
    /// <exception cref="IOException">With the system's reason.</exception>
    public static void Flush(int descriptor, string name)
    {
        int error;
        do
        {
            error = ErrorOf(Fsync, descriptor);
        }
        while (error == Interrupted);

        Require(error == 0 || NothingToFlush.Contains(error), error, name);
    }

    private static void Finish(FileStream file)
    {
        // Windows reports its errors here, and macOS empties the disk's own cache only here.
        file.Flush(flushToDisk: !OperatingSystem.IsLinux());
        if (Close is not null)
        {
            SafeFileHandle handle = file.SafeFileHandle;
            int descriptor = (int)handle.DangerousGetHandle();
            Flush(descriptor, file.Name);
            handle.SetHandleAsInvalid();
            int error = ErrorOf(Close, descriptor);
            Require(error is 0 or Interrupted, error, file.Name);
        }
    }

    private static int ErrorOf(SystemCall? call, int descriptor) => call?.Invoke(descriptor) < 0 ? Marshal.GetLastPInvokeError() : 0;

    private static void Require(bool isWritten, int error, string name)
    {
        if (!isWritten)
        {
            throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)}: '{name}'.");
        }
    }

    // In the whole process, not in libc: some parallel file systems are reached through a preloaded library.
    private static SystemCall? Find(string name) =>
        !OperatingSystem.IsWindows() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<SystemCall>(address)
            : null;
}
