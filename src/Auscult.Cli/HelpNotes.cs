namespace Auscult.Cli;

/// <summary>What follows the options in a command's help: the terms that they use, and examples.</summary>
internal static class HelpNotes
{
    private const string Modes = """
        Modes:
          lung    wheezes and crackles
          body    coughs, throat clearing, laughs, eating, speech and other sounds of the throat
          breath  breathing in and out, and the breathing rate
          heart   the first and second heart sounds, and the heart rate
          chest   all four of these, in one pass
          pulse   the beats of a pressure or optical pulse wave
        """;

    private const string Labels = """
        Labels:
          A table has the columns file,subject,start_s,end_s,label. Files are named from the table's folder, and a row
          without times labels its whole file. 'auscult review' writes such a table.
        """;

    private const string Recipes = """
        Recipes:
          lung, body, breath, heart  the networks of the shipped models
          bands-svm, bands-bayes     quick classifiers on band energies, or on an array's channels (Liu et al. 2023)
          mfcc-cnn, tcn              that paper's two networks
          bodybeat, bodybeat-paper   a linear discriminant on all BodyBeat's features, or on its eleven (Rahman et al. 2014)
          gate                       lets a wearable send body sounds and hold back speech and silence
        """;

    private const string Splits = """
        Splits:
          subject[:K]                K folds, 5 by default, with each person in one
          leave-subject              each person is tested in turn
          subject-holdout[:PERCENT]  tests on that share, 30 by default, with each person on one side
          random[:K], holdout[:PERCENT] and leave-sample do the same by recording, so their scores are optimistic.
        """;

    private const string Units = """
        Units:
          A SIZE needs its unit: nm, um, mm, cm or m. So do volumes (2cm3), volts (1.5V), farads (2pF), ohms (10Mohm) and
          pascals (3GPa). A bare number will do for hertz, seconds and decibels.
        """;

    private const string Status = """
        Exit status:
          0 done; 1 some input failed, and the rest was done; 2 wrong usage.
        """;

    /// <param name="path">Such as <c>auscult design array</c>.</param>
    /// <param name="output">Where the help goes.</param>
    public static void Write(string path, TextWriter output)
    {
        foreach (string terms in TermsOf(path))
        {
            output.WriteLine($"\n{terms}");
        }

        output.WriteLine("\nExamples:");
        foreach (string example in ExamplesOf(path))
        {
            output.WriteLine($"  {path} {example}".TrimEnd());
        }
    }

    private static string[] TermsOf(string path) => path.Split(' ')[1..] switch
    {
        [] => [Status],
        ["analyze" or "batch" or "monitor" or "review"] => [Modes],
        ["train"] => [Labels, Recipes],
        ["evaluate" or "compare"] => [Labels, Recipes, Splits],
        ["design", "array"] => [Units, Splits],
        ["design", _] => [Units],
        _ => [],
    };

    // Double quotes, because the command prompt of Windows knows no others.
    private static string[] ExamplesOf(string path) => string.Join(' ', path.Split(' ')[1..]) switch
    {
        "" => ["demo", "analyze chest.wav --mode chest --report chest.html", "analyze --help"],
        "demo" => ["", "--out first-look --format json"],
        "analyze" =>
        [
            "chest.wav --mode chest --report chest.html",
            "ward --mode lung,body --format csv --summary figures.csv",
            "wrist.csv --mode pulse --calibration electret",
        ],
        "batch" => ["study --mode chest --out results", "study --mode chest --out results --shard 1/4"],
        "summarize" =>
        [
            "results --by file",
            "results --pattern \"study/{subject}/*\" --by subject,night --report study.html",
        ],
        "monitor" => ["", "--source chest=lung,heart:chest.wav --source neck=body:serial:COM3", "--phone"],
        "review" => ["study --out labels.csv --sample 50 --pattern \"study/{subject}/*\"", "--agreement first.csv second.csv"],
        "train" => ["labels.csv --recipe lung --out my.model", "examples.csv --from body --out mine.model"],
        "evaluate" =>
        [
            "labels.csv --model lung --report scores.html",
            "labels.csv --model lung my.model --unit event",
            "labels.csv --recipe bands-svm --split subject:3 --sweep bands=8,16",
        ],
        "features" => ["chest.wav --set mfcc --format csv"],
        "model" => ["show lung", "export lung --to onnx --out lung.onnx"],
        "model show" => ["lung", "my.model --format json"],
        "model export" => ["lung --to onnx --input waveform --out lung.onnx", "lung --to c --input-rate 16000 --out firmware"],
        "calibrate" => ["tones.csv --out microphone.json", "electret"],
        "correct" => ["wrist.csv --calibration microphone.json --out flat.csv"],
        "design" => ["show array", "coupler --depth 2.5mm,10mm"],
        "design coupler" =>
        [
            "--depth 2.5mm,5mm,10mm,20mm",
            "--depth 2.5mm --sensitivity -26dBFS --snr 65 --stl coupler.stl --out coupler.json",
        ],
        "design cantilever" => ["--length 2.6mm --width 2.6mm --beam-length 0.8mm --beam-width 0.115mm --process paper"],
        "design array" => ["--band 200-800 --channels 8 --process paper --die die.svg --gds die.gds --out array.json"],
        "design fit" => ["paper", "die.csv --design array.json --out process.json"],
        "design mems" => ["--sensitivity -26dBFS --snr 65 --low-corner 35 --out mems.json"],
        "design contact" => ["--diameter 20mm --backing 5mm --stl capsule.stl --out contact.json"],
        "design neckband" => ["--neck 350mm --stl neckband.stl"],
        "design patch" => ["--sensitivity -26dBFS --snr 65 --stl patch.stl --out patch.json"],
        "design show" => ["array --plot array.svg", "patch.json --gain 40 --bits 16 --out digital.json"],
        "measure" => ["sweep --out sweep.wav", "response bench.wav --reference-channel 2"],
        "measure sweep" => ["--band 20-4000 --out sweep.wav"],
        "measure response" => ["bench.wav --reference-channel 2 --reference-sensitivity 12.5mV/Pa --out built.json"],
        "measure noise" => ["quiet.wav --gain 40 --sensitivity 12.5mV/Pa", "quiet.wav --sensor built.json --out built.json"],
        "measure rejection" => ["latex.wav silicone.wav --speaker restaurant.wav"],
        "measure bandwidth" =>
        [
            "shallow.wav deep.wav --flow-channel 2 --flow-scale 4",
            "chest.wav --inhalation --background held.wav",
        ],
        "measure position" => ["throat_cough.wav jaw_cough.wav"],
        "simulate" =>
        [
            "chest.wav --sensor array --spl 50 --out heard.wav",
            "--labels labels.csv --sensor patch.json --spl 50 --out heard",
        ],
        "compare" =>
        [
            "labels.csv --sensor reference --sensor array --spl 20,40,60 --report study.html",
            "labels.csv --model lung --sensor reference --sensor patch.json",
        ],
        _ => [],
    };
}
