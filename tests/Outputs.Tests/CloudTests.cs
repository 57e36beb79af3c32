using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Figures;
using OrleansThermostat.Reports.Page;

namespace OrleansThermostat.Outputs.Tests;

public sealed class CloudTests
{
    [Fact]
    public void NoisyCloud_IsBlurredUntilItsNoiseIsAsSmallAsItsCaptionSays()
    {
        var random = new Random(1);
        double[] xs = [.. Enumerable.Range(-40, 80).Select(cell => cell + 0.5)];
        var flat = new Comparison
        {
            Name = "conditional_density",
            Title = "",
            Axes = [new("y", default, xs[40..]), new("x", default, xs)],
            Values = [.. Enumerable.Range(0, 3200).Select(_ => new Quantity(new(Normal.Sample(random, 1, 0.15), 0.15), null, null, null))],
        };

        var cloud = new SmoothedCloud(flat, isOfRings: false);

        double scatter = Math.Sqrt(xs[5..^5].SelectMany(x => xs[45..^5].Select(y => Math.Pow(cloud.At(x, y) - 1, 2))).Average());
        Assert.Equal(0.03, cloud.Noise, 1e-9);
        Assert.Equal(cloud.Noise, scatter, 0.006);
    }

    [Fact]
    public void EveryTemperature_HasItsCloud_AndAllHaveOneScale()
    {
        static string[] Ticks(string image) => [.. Regex.Matches(image, @">([−\d.]+)</text>").Select(tick => tick.Groups[1].Value)];

        // A hotter cloud is wider and fainter.
        Report report = Report.Of(Dots.Results(Dots.Six with { Temperatures = [1, 2, 3, 4, 5, 6] }, (cloud, temperature) => cloud with
        {
            Values = [.. cloud.Values.Select(at => at with { Mean = Math.Pow(at.Mean, 1 / temperature) / temperature })],
        }));

        string[] clouds = [.. report.Images.Where(image => image.Key.StartsWith("cloud", StringComparison.Ordinal)).Select(it => it.Value)];
        Assert.Equal(6, clouds.Length);
        Assert.NotEmpty(Ticks(clouds[0]));
        Assert.All(clouds, cloud => Assert.Equal(Ticks(clouds[0]), Ticks(cloud)));
    }

    [Fact]
    public void Cloud_WithTooFewSamplesForErrors_IsNotDrawn_AndThePageSaysWhy()
    {
        Report report = Report.Of(Dots.Results(Dots.Six, (cloud, temperature) =>
            temperature < 1 ? cloud : cloud with { Values = [.. cloud.Values.Select(at => new Estimate(at.Mean, null))] }));

        Assert.Equal(["cloud", "cloud-2"], report.Images.Keys.Where(name => name.StartsWith("cloud", StringComparison.Ordinal)));
        Assert.Matches("too noisy to draw, and needs more samples, for [^<]* at T = 2 meV", report.Page);
    }
}
