using System.Collections.Concurrent;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Results;
using PuppeteerSharp;

namespace OrleansThermostat.Outputs.Tests;

[Trait("Stage", "2")]
public sealed class BrowserTests
{
    private const string Setting = "THERMOSTAT_TEST_BROWSER";

    // A figure counts as drawn if it takes up room, has three coloured marks or a curve inside its axes,
    // and all of its text fits into it.
    private const string DrawnFigures = """
        () => [...document.querySelectorAll('figure svg')].filter(svg => {
            const frame = svg.getBoundingClientRect();
            const inside = element => {
                const box = element.getBoundingClientRect();
                return box.width + box.height > 0 && box.left >= frame.left - 1 && box.right <= frame.right + 1
                    && box.top >= frame.top - 1 && box.bottom <= frame.bottom + 1;
            };
            const coloured = element => [getComputedStyle(element).stroke, getComputedStyle(element).fill]
                .some(paint => new Set(paint.match(/\d+/g)).size > 1);
            const data = [...svg.querySelectorAll('g[clip-path] :is(polyline, polygon, ellipse, rect)')]
                .filter(inside).filter(coloured);
            const clipsAreItsOwn = [...svg.querySelectorAll('g[clip-path]')]
                .every(group => svg.contains(document.getElementById(group.getAttribute('clip-path').slice(5, -1))));
            const texts = [...svg.querySelectorAll('text')];
            const marks = data.reduce((sum, element) => sum + (element.points?.length > 20 ? 3 : 1), 0);
            return frame.width > 300 && marks >= 3 && clipsAreItsOwn && texts.length > 5 && texts.every(inside);
        }).map(svg => svg.id)
        """;

    // The highest text below the figure's frames that is no tick's number.
    private const string FirstHorizontalAxis = """
        () => {
            const svg = document.querySelector('figure svg'), top = element => element.getBoundingClientRect().top;
            const frames = [...svg.querySelectorAll(':scope > rect')].filter(frame => frame.style.stroke != 'none');
            const foot = Math.max(...frames.map(frame => frame.getBoundingClientRect().bottom));
            return [...svg.querySelectorAll('text')].filter(text => top(text) > foot && /[a-z]{4}/.test(text.textContent))
                .sort((a, b) => top(a) - top(b))[0].textContent;
        }
        """;

    // In the order in which they are read on the screen, each with the first sentence of its caption.
    private const string FiguresAboveTheFirstHeading = """
        () => {
            const box = element => element.getBoundingClientRect();
            return [...document.querySelectorAll('figure')].filter(figure => box(figure).top < box(document.querySelector('h2')).top)
                .sort((a, b) => Math.round(box(a).top - box(b).top) || box(a).left - box(b).left)
                .map(figure => `${figure.querySelector('svg').id}: ${figure.querySelector('figcaption').innerText.split('.')[0]}`);
        }
        """;

    private const string SubscriptFollowsItsSymbol = """
        () => {
            const label = [...document.querySelectorAll('#occupations text')].find(text => text.textContent == 'occupation pn');
            const symbol = label.getEndPositionOfChar(11), index = label.getStartPositionOfChar(12);
            return Math.abs(index.x - symbol.x) < 1 && index.y > symbol.y;
        }
        """;

    private const string CloudIsOppositeTheFixedFermion = """
        async () => {
            const map = [...document.querySelectorAll('#cloud image')].find(image => image.getBBox().width > 100);
            const [box, dot] = [map.getBBox(), document.querySelector('#cloud ellipse').getBBox()];
            const picture = new Image();
            picture.src = map.href.baseVal;
            await picture.decode();
            const canvas = new OffscreenCanvas(100, 100).getContext('2d', { willReadFrequently: true });
            canvas.drawImage(picture, 0, 0, 100, 100);
            const green = x => canvas.getImageData(x, 50, 1, 1).data[1], at = 100 * (dot.x + dot.width / 2 - box.x) / box.width;
            return Math.abs(box.width / box.height - 1) < 0.02 && at > 55 && green(100 - at) > 230 && green(at) < 30;
        }
        """;

    [SkippableFact]
    public async Task Report_DrawsEveryFigureWithoutErrorsOrRequests()
    {
        string chromium = RequireChromium();
        using var workspace = new Workspace();
        OutputFolder.Write(Sweeps.PaperResults, workspace.PathOf("out"));

        // The page is moved away from its plots, as when it is sent to a colleague.
        File.Move(workspace.PathOf("out/report.html"), workspace.PathOf("report.html"));
        string address = new Uri(workspace.PathOf("report.html")).AbsoluteUri;
        await using IBrowser browser = await Puppeteer.LaunchAsync(Headless(chromium, workspace.PathOf("profile")));
        IPage page = await browser.NewPageAsync();
        ConcurrentQueue<string> complaints = [], requests = [];
        page.Console += (_, entry) => complaints.Enqueue(entry.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);

        await page.GoToAsync(address, WaitUntilNavigation.Load);
        await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(fold => fold.open = true)");
        string[] drawn = await page.EvaluateFunctionAsync<string[]>(DrawnFigures);

        string[] expected =
        [
            "packets", "canonical-occupations", "caloric-curve", "start", "course", "time-average",
            "temperatures", "temperatures-2", "temperatures-3", "temperatures-4",
            "temperature-1", "temperature-2", "temperature-3", "temperature-4",
            "occupations", "methods", "measured-temperatures", "energy", "heat-capacity", "mean-squared-radius",
            "interaction-energy", "density", "pair-distances-like",
        ];
        Assert.Equal(expected.Order(), drawn.Order());
        Assert.Equal(
            expected.Order(), Directory.GetFiles(workspace.PathOf("out/plots")).Select(Path.GetFileNameWithoutExtension).Order());
        Assert.Equal(Sweeps.AwkwardName, await page.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent"));
        string text = await page.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.All(new[] { "method is biased", "seed = 1", SweepResults.Version }, part => Assert.Contains(part, text));
        Assert.True(await page.EvaluateFunctionAsync<bool>(SubscriptFollowsItsSymbol));
        Assert.Equal(
            [
                "packets: Figure 1", "canonical-occupations: Figure 2, left", "caloric-curve: Figure 2, right", "start: Figure 3, left",
                "course: Figure 3, middle", "time-average: Figure 3, right", "temperatures: Figure 4", "occupations: Figure 5",
            ],
            await page.EvaluateFunctionAsync<string[]>(FiguresAboveTheFirstHeading));
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, 1100);

        // The cloud's picture must load under the page's policy, and be brightest opposite the fixed fermion.
        string dot = new Uri(workspace.Write("dot.html", Report.Of(Dots.Results(Dots.Six)).Page)).AbsoluteUri;
        await page.GoToAsync(dot, WaitUntilNavigation.Load);
        Assert.Subset(
            (await page.EvaluateFunctionAsync<string[]>(DrawnFigures)).ToHashSet(),
            new HashSet<string> { "energy", "heat-capacity", "density", "pair-distances-like", "occupations" });
        Assert.True(await page.EvaluateFunctionAsync<bool>(CloudIsOppositeTheFixedFermion));
        Assert.Empty(complaints);
        Assert.Equal([address, dot], requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)));
    }

    [SkippableFact]
    public async Task Report_OpensWithTheFigureAgainstWhatWasSwept_OnADesktopAndOnAPhone()
    {
        using var workspace = new Workspace();
        await using IBrowser browser = await Puppeteer.LaunchAsync(Headless(RequireChromium(), workspace.PathOf("profile")));
        IPage page = await browser.NewPageAsync();
        (SweepResults, string)[] shapes =
        [
            (Shapes.Temperatures, "temperature T (K)"), (Shapes.ScatteringLengths, "scattering length a (a0)"),
            (Shapes.TwoKeys, "trap frequency ω (meV)"), (Shapes.Particles, "particles N"), (Shapes.Species, "fermions of each species"),
        ];
        foreach (((SweepResults results, string axis), int width) in shapes.SelectMany(shape => new[] { (shape, 1100), (shape, 375) }))
        {
            await page.SetViewportAsync(new() { Width = width, Height = 800 });
            await page.GoToAsync(new Uri(workspace.Write($"{axis}{width}.html", Report.Of(results).Page)).AbsoluteUri);
            await page.EvaluateExpressionAsync("document.querySelectorAll('details').forEach(fold => fold.open = true)");

            Assert.Equal(axis, await page.EvaluateFunctionAsync<string>(FirstHorizontalAxis));
            Assert.Equal(
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('figure svg:not(#cloud, [id^=cloud-])')].map(svg => svg.id)"),
                (await page.EvaluateFunctionAsync<string[]>(DrawnFigures))
                    .Where(name => !name.StartsWith("cloud", StringComparison.Ordinal)));
            Assert.DoesNotMatch(
                @"(system|interaction)\.|_",
                await page.EvaluateExpressionAsync<string>(
                    "[...document.querySelectorAll('svg text')].map(text => text.textContent).join()"));
            Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }
    }

    private static string RequireChromium()
    {
        string? chromium = FindChromium();
        string missing = $"This test needs Chromium: put it on PATH, or name it in {Setting}.";
        Skip.If(chromium is null && Environment.GetEnvironmentVariable("CI") != "true", missing);
        Assert.True(chromium is not null, missing);
        return chromium;
    }

    private static string? FindChromium() => Environment.GetEnvironmentVariable(Setting) ?? (
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static LaunchOptions Headless(string chromium, string profile) => new()
    {
        ExecutablePath = chromium,
        UserDataDir = profile,
        Timeout = 120_000,
        DefaultViewport = new ViewPortOptions { Width = 1100, Height = 800 },
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync",

            // Chromium refuses to start as root with its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    };
}
