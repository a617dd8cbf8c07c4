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
        SimulateCommand.Create(),
    ];
}
