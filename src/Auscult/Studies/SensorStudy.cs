using System.Globalization;
using Auscult.Detection.Evaluation;
using Auscult.Detection.Training;
using Auscult.Features;
using Auscult.Formats;
using Auscult.Sensors;
using Auscult.Signals;

namespace Auscult.Studies;

/// <summary>Trains and tests recipes on labelled recordings as each of several sensors would have heard them.</summary>
/// <example>
/// <c>new SensorStudy(labels.Recordings).Compare([Sensor.Open("reference"), Sensor.Open("array")], [20, 40], [recipe])</c>
/// </example>
public sealed class SensorStudy
{
    private readonly StudyData data;
    private readonly TrainingOptions options;

    /// <summary>Picks the recordings and divides them into folds.</summary>
    /// <exception cref="InputException">The labels are too few to split.</exception>
    /// <exception cref="ArgumentException">The plan names a label or source that the recordings lack.</exception>
    public SensorStudy(IReadOnlyList<LabelledRecording> recordings, StudyPlan? plan = null, TrainingOptions? options = null)
    {
        this.options = options ?? new();
        data = new(recordings, plan ?? new(), this.options);
    }

    /// <summary>A folder for finished runs, from which an interrupted study goes on. Null keeps none.</summary>
    public string? StateFolder { get; init; }

    /// <summary>
    /// Leaves the runs in <see cref="StateFolder"/> at the end, so that a study with more sensors or levels can use them.
    /// </summary>
    public bool KeepsState { get; init; }

    /// <summary>
    /// Makes a run for each sensor, level and recipe. A sensor is simulated once at a level, whatever the recipes.
    /// </summary>
    /// <param name="sensors">The first is the one that the others are held against.</param>
    /// <param name="levelsDb">RMS levels in the body, in dB re 20 µPa.</param>
    /// <param name="recipes">How to learn.</param>
    /// <exception cref="InputException">
    /// A recording is silent or unreadable, or a recipe's rate is too low for a sensor.
    /// </exception>
    public Comparison Compare(IReadOnlyList<Sensor> sensors, IReadOnlyList<double> levelsDb, IReadOnlyList<Recipe> recipes)
    {
        ArgumentOutOfRangeException.ThrowIfZero(sensors.Count * levelsDb.Count * recipes.Count);
        double[] levels = [.. levelsDb.Distinct().Order()];
        Array.ForEach(levels, StudyData.CheckLevel);
        double rateHz = recipes.Max(recipe => recipe.Parts.FrontEnd.SampleRateHz);
        SensorSimulator[] simulators = [.. sensors.Select(sensor => StudyData.Simulator(sensor, rateHz))];
        RunStore? store = StateFolder is null
            ? null
            : new(StateFolder, data.Recordings, $"{data.Method} {data.Votes} {options.Recording}");
        string Key(int sensor, double level, Recipe recipe) =>
            string.Create(CultureInfo.InvariantCulture, $"{sensors[sensor].ToJson()} {level} {rateHz} {recipe.ToJson()}");

        var runs = (from recipe in recipes.Distinct()
                    from level in levels
                    from sensor in Enumerable.Range(0, sensors.Count)
                    select (sensor, level, recipe)).ToList();
        var verdicts = runs.ToDictionary(run => run, run => store?.Load(Key(run.sensor, run.level, run.recipe)));
        int resumed = verdicts.Values.Count(v => v is not null), done = resumed;
        List<string> warnings = [.. data.Folds.Warnings];
        foreach (var pending in runs.Where(run => verdicts[run] is null).GroupBy(run => (run.sensor, run.level)).ToList())
        {
            var (sensor, level) = pending.Key;
            string name = string.Create(CultureInfo.InvariantCulture, $"{sensors[sensor].Name} at {level} dB");
            var progress = Work.Mapped(options.Progress,
                inner => new("comparing", done, runs.Count, $"{name}, {inner.Stage} {inner.Done}/{inner.Total}"));
            foreach (var (recipe, found) in Run(simulators[sensor], level, [.. pending.Select(run => run.recipe)], progress))
            {
                verdicts[(sensor, level, recipe)] = found;
                try
                {
                    store?.Save(Key(sensor, level, recipe), found);
                }
                catch (InputException failure)
                {
                    warnings.Add($"the study could not have been resumed: {failure.Message}");
                    store = null;
                }

                options.Progress?.Report(new("comparing", ++done, runs.Count));
            }
        }

        string[] names =
            [.. sensors.Select((s, i) => sensors.Count(other => other.Name == s.Name) > 1 ? $"{s.Name} ({i + 1})" : s.Name)];
        ComparisonRow[] rows = Work.Map(runs, "scoring", options, run => new ComparisonRow(
            names[run.sensor], run.level, run.recipe.Name,
            data.Score(verdicts[run]!, run.sensor == 0 ? null : verdicts[run with { sensor = 0 }])));
        if (!KeepsState)
        {
            runs.ForEach(run => store?.Remove(Key(run.sensor, run.level, run.recipe)));
        }

        return new([.. names.Zip(sensors)], rows, data.MethodFor(recipes), warnings, resumed);
    }

    private IEnumerable<(Recipe, Verdict[])> Run(
        SensorSimulator simulator, double splDb, Recipe[] recipes, IProgress<WorkProgress>? progress)
    {
        FrontEnd FrontEndOf(Recipe recipe) => recipe.Parts.FrontEnd with { Channels = simulator.Sensor.Channels };
        FrontEnd[] shared = [.. recipes.Where(r => r.Parts.Learner is FrameLearner).Select(FrontEndOf).Distinct()];
        double[] rates =
            [.. recipes.Where(r => r.Parts.Learner is not FrameLearner).Select(r => r.Parts.FrontEnd.SampleRateHz).Distinct()];

        // Only a network needs the samples; for other recipes, each recording shrinks to its features as soon as it is played.
        var heard = data.Play(simulator, splDb, progress, clip => (
            Framed: shared.Select(frontEnd => FramedClip.Of(clip, frontEnd)).ToArray(),
            Sampled: rates.Select(rate => rate == clip.SampleRateHz ? clip : clip with
            {
                Samples = Resampler.Between(clip.SampleRateHz, rate, clip.Channels).Run(clip.Samples),
                SampleRateHz = rate,
            }).ToArray()));
        TrainingOptions inRun = options with { Progress = progress };
        foreach (Recipe recipe in recipes)
        {
            FrontEnd frontEnd = FrontEndOf(recipe);
            if (recipe.Parts.Learner is FrameLearner learner)
            {
                FramedClip[] clips = [.. heard.Select(h => h.Framed[Array.IndexOf(shared, frontEnd)])];
                yield return (recipe, data.Folds.Run(clips, inRun, (known, test) => data.Judge(learner, frontEnd, known, test)));
            }
            else
            {
                var set = new TrainingSet([.. heard.Select(h => h.Sampled[Array.IndexOf(rates, frontEnd.SampleRateHz)])]);
                yield return (recipe, data.Folds.Run(recipe.Parts, set, new([]), inRun));
            }
        }
    }
}
