using System.Runtime.InteropServices;
using Auscult.Device;
using CsCheck;

namespace Auscult.Tests.Device;

public class LinkTests
{
    private static readonly byte[] VersionOne = File.ReadAllBytes(Needs.Fixture("device/link-v1.bin"));
    private static readonly float[][] Audio =
    [
        .. MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(Needs.Fixture("device/link-v1-audio.raw"))).ToArray()
            .Chunk(200).Select(Pcm16.ToFloat),
    ];

    [Fact]
    public void Reads_version_1_as_an_independent_encoder_wrote_it()
    {
        var (decoder, messages) = Decode(VersionOne);

        Assert.Equal((6, 0, 0), (decoder.Packets, decoder.LostPackets, decoder.DiscardedBytes));
        Assert.Equal(new StatusMessage(TimeSpan.Zero, 8000, 0.5, "lung"), messages[0]);
        var wheeze = new SoundEvent(TimeSpan.FromSeconds(5e6), TimeSpan.FromSeconds(5e6 + 0.75), "wheeze", 0.8) { PitchHz = 412 };
        Assert.Equal(new EventMessage(wheeze), messages[1]);
        Assert.Equal([1, 0.5f, 1 / 1024f], ((BandsMessage)messages[2]).Power.ToArray());
        var spectrum = (SpectrumMessage)messages[3];
        Assert.Equal((1024, 8000, 77), (spectrum.FirstSample, spectrum.SampleRateHz, spectrum.ZeroCrossings));
        Assert.Equal([4, 2, 0.5f], spectrum.Power.ToArray());
        Assert.Equal(Audio[1], ((AudioMessage)messages[4]).Samples.ToArray());
        Assert.Equal(Audio[2], ((AudioMessage)messages[5]).Samples.ToArray());
    }

    [Fact]
    public void Writes_the_same_bytes_as_the_independent_encoder()
    {
        var encoder = new LinkEncoder();
        var messages = Decode(VersionOne).Messages.Select(m => m is AudioMessage audio ? audio with { Samples = Audio[0] } : m);

        Assert.Equal(VersionOne, messages.SelectMany(encoder.Encode));
    }

    [Fact]
    public void Damage_costs_only_the_packets_it_touches_and_is_counted()
    {
        var encoder = new LinkEncoder();
        EventMessage[] sent = [.. Enumerable.Range(0, 40).Select(Cough)];
        byte[][] packets = [.. sent.Select(encoder.Encode)];
        var damage = Gen.Select(Gen.Int[1, 38], Gen.Int[0, 2], Gen.Int[0, 1000], Gen.Byte.Array[1, 300]).Array[1, 12];
        Gen.Select(damage, Gen.Int[1, 64]).Holds((faults, blockBytes) =>
        {
            List<byte>[] wire = [.. packets.Select(packet => packet.ToList())];
            foreach (var (packet, kind, place, junk) in faults.Where(fault => wire[fault.Item1].Count > 0))
            {
                List<byte> bytes = wire[packet];
                int at = place % bytes.Count;
                switch (kind)
                {
                    case 0:
                        bytes.RemoveRange(at, Math.Min(1 + (junk[0] % 8), bytes.Count - at));
                        break;
                    case 1:
                        bytes[at] ^= (byte)(1 << (junk[0] % 8));
                        break;
                    default:
                        bytes.InsertRange(at, junk);
                        break;
                }
            }

            var (decoder, received) = Decode([.. wire.SelectMany(bytes => bytes).Chunk(blockBytes)]);

            Assert.Equal(sent.Intersect(received), received);
            Assert.Subset(received.ToHashSet(), sent.Where((_, i) => faults.All(f => f.Item1 != i)).ToHashSet<LinkMessage>());
            Assert.Equal(sent.Length - received.Count, decoder.LostPackets);
        }, iter: 1000);
    }

    [Fact]
    public void Noise_gives_no_message()
    {
        var random = new SeededRandom(3);
        byte[] noise = [.. Enumerable.Range(0, 2_000_000).Select(_ => (byte)random.Next(random.Chance(0.5) ? 4 : 256)), 0];

        var (decoder, messages) = Decode(noise);

        Assert.Empty(messages);
        Assert.Equal(noise.Count(b => b != 0), decoder.DiscardedBytes);
    }

    [Fact]
    public void Any_payload_under_a_good_CRC_is_read_or_counted()
    {
        Gen.Select(Gen.Byte[0, 7], Gen.OneOf(Gen.Byte, Gen.Byte[0, 1]).Array[0, 231]).Holds((kind, payload) =>
        {
            var (decoder, _) = Decode(Packet.Wrap([1, kind, 0, 0, 0, 0, .. payload]));
            Assert.Equal(1, decoder.Packets + decoder.LostPackets);
        }, iter: 5000);
    }

    [Fact]
    public void A_packet_sent_twice_gives_one_event()
    {
        var encoder = new LinkEncoder();
        byte[] first = encoder.Encode(Cough(0)), second = encoder.Encode(Cough(1));

        var (decoder, messages) = Decode(first, second, second, first);

        Assert.Equal([Cough(0), Cough(1)], messages);
        Assert.Equal((0, 0), (decoder.Restarts, decoder.LostPackets));
    }

    [Fact]
    public void A_restart_is_not_a_loss_and_its_events_are_new()
    {
        var (decoder, messages) = Decode(VersionOne, VersionOne);

        Assert.Equal((12, 1, 0), (messages.Count, decoder.Restarts, decoder.LostPackets));
    }

    [Fact]
    public void A_newer_version_is_refused_and_named()
    {
        var (decoder, messages) = Decode(Packet.Wrap([2, 2, 0, 0, 0, 0, .. new byte[13], .. "cough"u8]));

        Assert.Empty(messages);
        Assert.Equal(2, decoder.NewerVersion);
    }

    [Fact]
    public void A_spectrum_that_lost_a_part_is_dropped_whole()
    {
        var encoder = new LinkEncoder();
        float[] power = [.. Enumerable.Range(1, 513).Select(i => 1f / i / i)];
        byte[] first = encoder.Encode(new SpectrumMessage(0, 8000, power, 5));
        byte[] second = encoder.Encode(new SpectrumMessage(1024, 8000, power, 6));
        first[300] ^= 1;

        var (decoder, messages) = Decode(first, second);

        var spectrum = (SpectrumMessage)Assert.Single(messages);
        Assert.Equal((1024, 1), (spectrum.FirstSample, decoder.LostPackets));
        Assert.All(power.Zip(spectrum.Power.ToArray()), pair =>
            Assert.InRange(10 * Math.Log10(pair.Second / pair.First), -0.15, 0.15));
    }

    [Fact]
    public void A_second_of_each_stream_fits_115200_baud_in_BLE_packets()
    {
        float[] noise = new float[8000];
        new SeededRandom(1).FillNoise(noise);
        LinkMessage[][] seconds =
        [
            [.. noise.Chunk(80).Select(block => new AudioMessage(0, 8000, block))],
            [.. noise.Chunk(80).Select(block => new AudioMessage(0, 8000, block, AudioCodec.Adpcm))],
            [.. Enumerable.Repeat(new SpectrumMessage(0, 8000, noise.AsMemory(0, 513), 0), 16)],
            [.. Enumerable.Repeat(new BandsMessage(TimeSpan.Zero, noise.AsMemory(0, 112)), 25)],
        ];

        foreach (byte[] bytes in seconds.Select(second => second.SelectMany(new LinkEncoder().Encode).ToArray()))
        {
            Assert.InRange(bytes.Length, 1, 115_200 / 10);
            foreach (Range packet in bytes.AsSpan().Split((byte)0))
            {
                Assert.InRange(bytes[packet].Length + 2, 0, 244);
            }
        }
    }

    private static EventMessage Cough(int second) =>
        new(new SoundEvent(TimeSpan.FromSeconds(second), TimeSpan.FromSeconds(second + 0.25), "cough", 1));

    private static (LinkDecoder Decoder, List<LinkMessage> Messages) Decode(params byte[][] blocks)
    {
        var decoder = new LinkDecoder();
        var messages = new List<LinkMessage>();
        foreach (byte[] block in blocks)
        {
            decoder.Push(block, messages);
        }

        return (decoder, messages);
    }
}
