using System.Globalization;
using System.IO.Compression;
using Auscult.Batch;
using Auscult.Batch.Summaries;
using Auscult.Detection;
using Auscult.Formats;
using Auscult.Reports;
using Auscult.Tests.Reports;
using CsCheck;

namespace Auscult.Tests.Batch;

public sealed class SummarizeTests : IDisposable
{
    private const string Pattern = "study/{subject}/{site}_*";

    private readonly Scratch scratch = new();
    private readonly List<string> warnings = [];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_open_quotation_in_a_batchs_table_asks_for_the_batch_again()
    {
        using var table = new BatchTable(scratch.Write("open.csv", "file,label\n\"a.wav,wheeze\n"), "file");

        Assert.Equal(
            "line 2: a quotation mark is never closed; run the batch again to restore it",
            Assert.Throws<InputException>(() => table.Next()).Cause);
    }

    [Fact]
    public void A_row_for_each_file_repeats_the_summary_of_a_real_batch()
    {
        float[] sound = Made.Breathing.Samples.ToArray();
        WavWriter.Save(scratch["study/p1/left_2024-03-30_225950.wav"], (float[])[.. sound, .. new float[40_000], .. sound], 8000);
        WavWriter.Save(scratch["study/p2/=left, 1.wav"], new float[40_000], 8000);
        ModelParts lung = Model.Lung.Parts;
        var rules = (ThresholdRules)lung.Events with { Findings = [new("wheeze", 1, 5, Present: 0.6, Absent: 0.2)] };
        var analyzer = new Analyzer(new Model(lung with { Events = rules }), Model.Body);
        new BatchJob(analyzer, [scratch["study"]], scratch["out"]) { Threads = 1 }.Run();

        var theirs = Rows(File.ReadAllText(scratch["out/summary.csv"]));
        var study = new BatchSummary(scratch["out"], warned: warnings.Add);
        var ours = Rows(study.By("file"));

        Assert.Empty(warnings);
        Assert.Equal(["present", "unusable"], ours.Select(row => row["wheeze_finding"]));
        Assert.Equal(new(0.6, 0.2), study.Results.Provenance.Findings["wheeze"]);
        foreach (var (expected, row) in theirs.Zip(ours))
        {
            foreach ((string column, string text) in expected.Where(cell => cell.Key != "notes"))
            {
                bool isClose =
                    KeyValue.NumberOf(text) is { } value && Math.Abs(value - Number(row, column)) <= 1e-3 * value + 1e-5;
                Assert.True(isClose || text == row[column], $"{column}: {row[column]} for {text}");
            }
        }

        // The first file is cut at 23:00, and its finding belongs to neither hour.
        var hours = Rows(study.By("hour"));
        Assert.Equal(["", ""], hours.Select(row => row["wheeze_finding"]));
        Assert.Equal(Number(theirs[0], "wheeze_events"), hours.Sum(row => Number(row, "wheeze_events")));
        Assert.Contains(warnings, text => text.Contains("without a start") && text.Contains("=left, 1.wav"));
    }

    [Fact]
    public void Rates_are_over_the_usable_time_of_all_a_persons_files()
    {
        Folder([("p10/a_1", 3600, ""), ("p2/a_1", 7200, ""), ("p2/b_1", 1800, "")],
            [("p2/a_1", 10, 11, "cough"), ("p2/a_1", 12, 13, "cough"), ("p2/a_1", 100, 1900, "poor_quality"),
                ("p2/b_1", 5, 6, "cough")],
            "study/p2/a_1.wav,3600,5400,body,gap\nstudy/p10/a_1.wav,0,3600,body,dead_signal");

        var rows = By(new() { Pattern = Pattern }, "subject");

        Assert.Equal(["p2,2,1.5,3,2,2", "p10,1,0,0,,0"],
            Cells(rows, "subject", "files", "body_usable_h", "cough_events", "coughs_per_hour", "cough_bouts"));
    }

    [Theory]
    [InlineData("2024-03-30T23:30:00+01:00", "23:00:00+01:00 00:00:00+01:00 01:00:00+01:00 03:00:00+02:00 04:00:00+02:00", 7.5)]
    [InlineData("2024-10-26T23:30:00+02:00", "23:00:00+02:00 00:00:00+02:00 01:00:00+02:00 02:00:00+02:00 02:00:00+01:00", 9.5)]
    public void Midnight_and_summer_time_come_out_right(string start, string firstHours, double nightHours)
    {
        Folder([("p1/a_1", 12 * 3600, start)],
            [.. Enumerable.Range(0, 72).Select(i => ("p1/a_1", 600.0 * i, (600.0 * i) + 1, "cough"))]);
        var options = new BatchSummaryOptions { TimeZone = "Europe/Berlin" };

        var hours = By(options, "hour");

        Assert.Equal(firstHours, string.Join(' ', hours.Take(5).Select(row => row["hour"][11..])));
        Assert.Equal([3, .. Enumerable.Repeat(6.0, 11), 3], hours.Select(row => Number(row, "cough_events")));
        Assert.Equal([0.5, 11.5], By(options, "day").Select(row => Number(row, "body_usable_h")));
        var night = Assert.Single(By(options, "night"));
        Assert.Equal(
            (start[..10], nightHours, 6), (night["night"], Number(night, "body_usable_h"), Number(night, "coughs_per_hour")));
        Assert.Equal(1.25, Number(Assert.Single(By(options with { Night = "23:50-1:05" }, "night")), "body_usable_h"));
    }

    [Fact]
    public void Hours_add_up_to_the_whole_however_the_events_fall() =>
        Gen.Select(Gen.Int[0, 86_399], Gen.Select(Gen.Int[0, 15_000], Gen.Int[1, 4000],
            Gen.Int[0, 2].Select(i => new[] { "cough", "speech", "poor_quality" }[i])).Array[0, 30])
            .Holds((second, events) =>
            {
                string start = new DateTime(2024, 3, 30).AddSeconds(second).ToString("s") + "+05:45";
                Folder([("p1/a_1", 19_000, start)],
                    [.. events.Order().Select(e => ("p1/a_1", (double)e.Item1, (double)e.Item1 + e.Item2, e.Item3))]);
                var whole = Assert.Single(By(new(), "file"));
                var hours = By(new() { TimeZone = "Europe/Berlin" }, "hour");
                foreach (string column in (string[])["duration_s", "cough_events", "cough_bouts", "body_usable_s"])
                {
                    Assert.Equal(Number(whole, column), hours.Sum(row => Number(row, column)), 2);
                }

                static double Speech(Dictionary<string, string> row) =>
                    row["speech_share"] == "" ? 0 : Number(row, "speech_share") * Number(row, "body_usable_s");
                Assert.Equal(Speech(whole), hours.Sum(Speech), 0.5);
            }, iter: 30);

    [Fact]
    public void A_rhythms_rate_by_the_hour_comes_from_its_events_and_ignores_missed_beats()
    {
        var beats =
            Enumerable.Range(0, 3600).Select(i => (double)i).Concat(Enumerable.Range(0, 4800).Select(i => 3600 + (0.75 * i)))
            .Where((_, i) => i % 10 != 5);
        scratch.Write("out/summary.csv", "file,duration_s,beats,rate_bpm,rmssd_ms\n2024-05-01_220000.csv,7200,7560,70,30\n");
        scratch.Write("out/events.csv", "file,start_s,end_s,label,confidence\n"
            + string.Concat(beats.Select(time => FormattableString.Invariant($"2024-05-01_220000.csv,{time},{time},beat,1\n"))));

        var hours = By(new(), "hour");

        Assert.Equal([60, 80], hours.Select(row => Math.Round(Number(row, "rate_bpm"), 1)));
        Assert.Equal(["", ""], hours.Select(row => row["rmssd_ms"]));
        Assert.Equal(["70,30,7200"], Cells(By(new(), "night"), "rate_bpm", "rmssd_ms", "pulse_usable_s"));
        Assert.Contains(warnings, text => text.Contains("earlier version"));
    }

    [Theory]
    [InlineData("0.1a 0.1a 0.1a 0.1a 0.1a 0.1a", 0.1, "absent")]
    [InlineData("0.4u 0.4u 0.4u 0.4u 0.4u 0.4u", 0.4, "uncertain")]
    [InlineData("0.99p 0.1a 0.1a 0.1a 0.1a 0.1a", 0.9759, "present")]
    [InlineData("0.6p 0.01a 0.01a 0.01a 0.01a 0.01a 0.01a 0.01a", 0.3466, "uncertain")]
    [InlineData("0.4u 0.01a 0.01a", 0.278, "absent")]
    [InlineData("0.05u 0.01a", 0.0365, "uncertain")]
    [InlineData("x 0.9p x", 0.9, "present")]
    [InlineData("x x", double.NaN, "unusable")]
    public void Sites_pool_by_the_root_mean_square_of_their_odds(string sites, double probability, string word)
    {
        var pooled = new PooledFinding(new(Present: 0.55, Absent: 0.35));
        foreach (string site in sites.Split(' '))
        {
            string own = site[^1] switch { 'p' => "present", 'a' => "absent", 'u' => "uncertain", _ => "unusable" };
            pooled.Add(KeyValue.NumberOf(site[..^1]) ?? double.NaN, own, usableSeconds: 15);
        }

        Assert.Equal((probability, word), (Math.Round(pooled.Probability, 4), pooled.Word));
    }

    [Theory]
    [InlineData("subject,Arm,change\n007,drug,-1.5\np2,placebo,2\np9,drug,0\n")]
    [InlineData("\uFEFFOur study;;\r\n\r\n Subject ;Arm;change\r\n7;drug;-1,5\r\n;;\r\nP2;\"placebo\";2\r\np9;drug;0")]
    [InlineData("file\tArm\tchange\n007\\a_1.WAV\tdrug\t-1.5\n/data/study/p2/a_1\tplacebo\t2\np9/a_1.wav\tdrug\t0\n")]
    [InlineData("xlsx")]
    public void A_table_is_joined_and_what_it_lacks_is_named(string text)
    {
        Folder([("007/a_1", 3600, ""), ("p2/a_1", 1800, ""), ("p3/a_1", 900, "")], [("007/a_1", 1, 2, "cough")]);
        string table = text == "xlsx"
            ? Workbook("subject Arm change", "7 drug -1.5", "p2 placebo 2", "p9 drug 0") : scratch.Write("t.csv", text);
        var options = new BatchSummaryOptions { Pattern = Pattern, Table = table };

        Assert.Equal(["007,drug,-1.5", "p2,placebo,2", "p3,,"], Cells(By(options, "subject"), "subject", "Arm", "change"));
        Assert.Equal(["drug,1", "placebo,0"], Cells(By(options, "arm"), "Arm", "coughs_per_hour"));
        Assert.Contains(warnings, line => line.Contains("missing from") && line.Contains("study/p3/a_1.wav"));
        Assert.Contains(warnings, line => line.Contains("without a recording") && line.Contains("p9"));
    }

    [Fact]
    public void Files_that_overlap_are_named_only_where_their_time_counts_twice()
    {
        Folder([("p1/a_1", 3600, "2024-05-01T22:00"), ("p1/b_1", 3600, "2024-05-01T22:40"), ("p2/a_1", 3600, "2024-05-01T22:00")],
            []);

        By(new() { Pattern = Pattern }, "subject", "site");
        Assert.Empty(warnings);

        Assert.Equal(["files overlap in time"], Cells(By(new() { Pattern = Pattern }, "night"), "notes"));
        Assert.EndsWith("study/p1/a_1.wav and study/p1/b_1.wav (20 min)", Assert.Single(warnings));
    }

    [Fact]
    public void Wrong_input_is_explained_in_a_line()
    {
        Folder([("p1/a_1", 3600, "")], [("p1/a_1", 1, 2, "cough")]);
        string Failure(int status, params string[] args) =>
            Shell.Auscult(["summarize", scratch["out"], .. args]).FailedWith(status);

        Assert.Contains("the keys are hour", Failure(2, "--by", "subject"));
        Assert.Contains("fits no recording", Failure(2, "--by", "subject", "--pattern", "data/{subject}/*"));
        Assert.Contains("start time", Failure(1, "--by", "hour"));
        Assert.Contains(
            "rows 2 and 3", Failure(1, "--by", "x", "--files", scratch.Write("t.csv", "file,x\na_1.wav,1\na_1.wav,2")));
        File.AppendAllText(scratch["out/events.csv"], "study/p1/a_1.wav,3.");
        Assert.Contains("events.csv: line 3", Failure(1, "--by", "file"));
    }

    [SkippableFact]
    public void The_report_shows_coverage_nights_and_the_paired_change()
    {
        (string, double, string)[] files =
        [
            .. from person in Enumerable.Range(1, 3)
               from day in (int[])[1, 8]
               select ($"<b>{person}/a_{day}", 7200.0, $"2024-05-0{day}T23:00"),
        ];
        int[] coughs = [20, 10, 40, 20, 60, 30];
        Folder(
            files, [.. files.Zip(coughs)
            .SelectMany(f => Enumerable.Range(0, f.Second).Select(i => (f.First.Item1, 10.0 * i, (10.0 * i) + 1, "cough")))]);
        string table = scratch.Write("t.csv", "file,visit\na_8,after\na_1,before\n");

        Shell.Auscult(
            "summarize", scratch["out"], "--by", "subject", "--pattern", Pattern, "--files", table, "--report", scratch["r.html"])
            .Succeeded();

        using var browser = new Browser();
        browser.Open(scratch["r.html"]);
        var rows = browser.All("tr")
            .Select(row => string.Join(' ', row.Text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries))).ToList();
        Assert.Contains("2024-05-08 30 0", rows);

        // Changes of −5, −10 and −15: t(2) is 4.303.
        Assert.Contains("coughs an hour before after 3 20 10 -10 -22.42 2.421", rows);
        Assert.Empty(browser.All("main h3 b"));
        Assert.Empty(browser.Errors());
    }

    private static double Number(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private static string[] Cells(List<Dictionary<string, string>> rows, params string[] columns) =>
        [.. rows.Select(row => string.Join(',', columns.Select(column => row[column])))];

    private static List<Dictionary<string, string>> Rows(ResultTable table)
    {
        using var text = new StringWriter { NewLine = "\n" };
        table.WriteCsv(text);
        return Rows(text.ToString());
    }

    private static List<Dictionary<string, string>> Rows(string csv)
    {
        string[][] lines = [.. csv.TrimEnd('\n').Split('\n').Select(line => global::Auscult.Formats.Tables.Cells.Of(line, ','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    private List<Dictionary<string, string>> By(BatchSummaryOptions options, params string[] keys) =>
        Rows(new BatchSummary(scratch["out"], options, warnings.Add).By(keys));

    /// <summary>A batch folder of body mode. Its summary leaves the figures blank, so they must come from the events.</summary>
    private void Folder(
        (string Name, double Seconds, string Start)[] files, (string Name, double From, double To, string Label)[] events,
            string lost = "")
    {
        scratch.Write("out/summary.csv",
            "file,duration_s,cough_events,coughs_per_hour,cough_bouts,speech_share,poor_quality_share,"
            + "start_time,body_usable_s,notes\n"
            + string.Concat(files.Select(file => $"study/{file.Name}.wav,{file.Seconds},,,,,,{file.Start},,\n")));
        scratch.Write("out/events.csv", "file,start_s,end_s,label,confidence\n"
            + string.Concat(events.Select(e => $"study/{e.Name}.wav,{e.From},{e.To},{e.Label},1\n")));
        scratch.Write("out/unusable.csv", $"file,start_s,end_s,mode,cause\n{lost}");
    }

    /// <summary>The least that Office Open XML asks of a workbook, with an empty sheet before the table.</summary>
    private string Workbook(params string[] rows)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, char column, int row) => KeyValue.NumberOf(text) is null
            ? $"<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>" : $"<c r='{column}{row}'><v>{text}</v></c>";
        var lines = rows.Select((row, r) =>
            $"<row r='{r + 2}'>{string.Concat(row.Split(' ').Select((text, c) => Cell(text, (char)('B' + c), r + 2)))}</row>");
        (string, string)[] parts =
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='a' sheetId='1' r:id='r1'/>"
                + "<sheet name='b' sheetId='2' r:id='r2'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(
                    "12".Select(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>"))
                + "</Relationships>"),
            ("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData/></worksheet>"),
            ("xl/worksheets/sheet2.xml", $"<worksheet {Main}><sheetData>{string.Concat(lines)}</sheetData></worksheet>"),
        ];
        using var zip = ZipFile.Open(scratch["t.xlsx"], ZipArchiveMode.Create);
        foreach ((string name, string xml) in parts)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        return scratch["t.xlsx"];
    }
}
