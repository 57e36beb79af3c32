namespace OrleansThermostat.Physics.Systems;

/// <summary>One state of one fermion in independent oscillators, the modes.</summary>
/// <param name="Excitation">Its energy above the lowest state's.</param>
/// <param name="Quanta">Those in each mode.</param>
internal readonly record struct OneBodyLevel(double Excitation, int[] Quanta)
{
    /// <summary>All states by rising energy, without end. Of equal ones, that with fewer quanta in the later modes comes first.</summary>
    public static IEnumerable<OneBodyLevel> Of(double[] frequencies)
    {
        PriorityQueue<int[], (double Excitation, int, int)> waiting = new([(new int[frequencies.Length], default)]);
        while (waiting.TryDequeue(out int[]? quanta, out (double Excitation, int, int) place))
        {
            yield return new(place.Excitation, quanta);

            // Each state is reached once, from the one with a quantum less in its first excited mode.
            for (int mode = 0; mode < quanta.Length && (mode == 0 || quanta[mode - 1] == 0); mode++)
            {
                int[] next = [.. quanta];
                next[mode]++;
                double excitation = next.Zip(frequencies, (count, frequency) => count * frequency).Sum();
                waiting.Enqueue(next, (excitation, next.ElementAtOrDefault(2), next.ElementAtOrDefault(1)));
            }
        }
    }
}
