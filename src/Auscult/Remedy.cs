namespace Auscult;

/// <summary>A setting or a step that a message advises. <see cref="Hints"/> says how the user gets at it.</summary>
internal enum Remedy
{
    // Reading a recording
    Channel,
    Rate,
    Start,
    TimeZone,
    DateOrder,

    // Detecting
    Mode,
    PulseMode,
    Model,
    Calibration,
    Correct,

    // Training and scoring
    Train,
    TrainGate,
    Adapt,
    ListFeatures,
    RandomSplit,
    UnseenSubjects,
    ScoreByEvent,
    ReviewRandom,
    ExportToC,

    // Studies
    Output,
    Shard,
    Analyze,
    FileTable,

    // Sensors
    Calibrate,
    Design,
    FitProcess,
    MeasureResponse,
    Band,
    FlowRange,
    FlowScale,

    // The monitor
    Source,
    Baud,
    DataFolder,
    Address,
    Port,
    Certificate,
    PrivateKey,
    Token,
    Phone,
    Webhook,
    MaxMicrophones,
    MaxSockets,
}
