using System.CommandLine;
using Auscult.Cli.Commands.Sensors;

namespace Auscult.Cli.Commands;

internal static class SensorCommands
{
    public static Command[] All() =>
    [
        new("design", "Predict what a coupler, cantilever, array or contact microphone will do.")
        {
            DesignCouplerCommand.Create(), DesignCantileverCommand.Create(), DesignArrayCommand.Create(),
            DesignContactCommand.Create(), DesignShowCommand.Create(),
        },
        new("measure", "Turn bench recordings into a sensor's figures.")
        {
            MeasureSweepCommand.Create(), MeasureResponseCommand.Create(), MeasureNoiseCommand.Create(),
            MeasureRejectionCommand.Create(), MeasureBandwidthCommand.Create(), MeasurePositionCommand.Create(),
        },
        SimulateCommand.Create(),
    ];
}
