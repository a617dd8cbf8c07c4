using System.Numerics;
using System.Runtime.InteropServices;
using Auscult.Sensors;
using Auscult.Sensors.Export;
using CsCheck;

namespace Auscult.Tests.Sensors;

public class PrintedPartTests
{
    [Fact]
    public void Any_coupler_is_watertight_and_has_the_volume_of_its_drawing() =>
        Gen.Select(Gen.Int[15, 300], Gen.Int[40, 300], Gen.Bool).Holds((tenthsDeep, tenthsAcross, vented) =>
        {
            double depth = tenthsDeep / 10.0, cavity = tenthsAcross / 20.0, socket = cavity + 0.55, outer = socket + 2;
            Vent vent = vented ? new(Length.Millimetres(30), Length.Millimetres(0.43)) : null;
            double tube = (((outer * outer) - (cavity * cavity)) * depth) + (((outer * outer) - (socket * socket)) * 5);
            double expected = Math.PI * (tube - (vented ? 0.365 * 0.365 * (outer - cavity) : 0));
            byte[] stl = PrintedParts.Coupler(new(Length.Millimetres(depth), Length.Millimetres(2 * cavity), vent));
            Assert.Equal(1, ClosedVolume(stl, holes: vented ? 2 : 1) / expected, 0.002);
        }, iter: 40);

    [Fact]
    public void The_capsule_is_a_watertight_cup_with_a_hole_for_the_wires()
    {
        double expected = Math.PI * ((144 * 7.2) - (9.5 * 9.5 * 5) - (10.1 * 10.1 * 0.2) - (0.75 * 0.75 * 2.5));
        Assert.Equal(1, ClosedVolume(PrintedParts.Capsule(new()), holes: 1) / expected, 0.002);
    }

    /// <summary>Asserts that each edge is walked once each way and that Euler's count shows so many holes.</summary>
    private static double ClosedVolume(byte[] stl, int holes)
    {
        int count = BitConverter.ToInt32(stl, 80);
        Assert.Equal(84 + (50 * count), stl.Length);
        var edges = new HashSet<(Vector3 From, Vector3 To)>();
        double volume = 0;
        for (int i = 0; i < count; i++)
        {
            var p = MemoryMarshal.Cast<byte, Vector3>(stl.AsSpan(84 + (50 * i), 48));
            Assert.Equal(1, p[0].Length(), 0.001);
            Assert.True(edges.Add((p[1], p[2])) && edges.Add((p[2], p[3])) && edges.Add((p[3], p[1])));
            volume += Vector3.Dot(p[1], Vector3.Cross(p[2], p[3])) / 6.0;
        }

        Assert.DoesNotContain(edges, edge => !edges.Contains((edge.To, edge.From)));
        Assert.Equal(2 - (2 * holes), edges.DistinctBy(edge => edge.From).Count() - (edges.Count / 2) + count);
        return volume;
    }
}
