using System.Numerics;

namespace Auscult.Sensors.Export;

/// <summary>Triangles in millimetres, wound anticlockwise as seen from outside.</summary>
internal sealed class Mesh
{
    private readonly List<(Vector3 A, Vector3 B, Vector3 C)> triangles = [];

    /// <summary>Adds a triangle, unless two corners are one point, as they are at an axis.</summary>
    public void Add(Vector3 a, Vector3 b, Vector3 c)
    {
        if (a != b && b != c && c != a)
        {
            triangles.Add((a, b, c));
        }
    }

    public void Add(Vector3 a, Vector3 b, Vector3 c, Vector3 d)
    {
        Add(a, b, c);
        Add(a, c, d);
    }

    /// <summary>Joins two closed loops with equally many points.</summary>
    public void Bridge(Vector3[] from, Vector3[] to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            int next = (i + 1) % from.Length;
            Add(from[i], from[next], to[next], to[i]);
        }
    }

    public byte[] ToBinaryStl()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(System.Text.Encoding.ASCII.GetBytes("Auscult, millimetres".PadRight(80)));
        writer.Write(triangles.Count);
        foreach (var (a, b, c) in triangles)
        {
            foreach (Vector3 point in (ReadOnlySpan<Vector3>)[Vector3.Normalize(Vector3.Cross(b - a, c - a)), a, b, c])
            {
                writer.Write(point.X);
                writer.Write(point.Y);
                writer.Write(point.Z);
            }

            writer.Write((ushort)0);
        }

        return bytes.ToArray();
    }
}
