using CsCheck;

namespace OrleansThermostat;

internal static class SeededProperty
{
    /// <summary>
    /// Tests the same cases in every run. CsCheck's seed fixes only its first iteration, so that one draws them all.
    /// </summary>
    public static void Holds<T>(this Gen<T> generator, Action<T> property, int cases) =>
        generator.Array[cases].Sample(all => Assert.All(all, property), seed: "000000000001", iter: 1);
}
