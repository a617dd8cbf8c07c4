using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Auscult.Monitor;

/// <summary>Makes what a phone needs to reach the monitor, and keeps it in the data folder for the next start.</summary>
public static class PhoneAccess
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    // Apple's devices refuse a server certificate that lasts over 825 days.
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(800), RenewWithin = TimeSpan.FromDays(30);

    /// <summary>This machine's IPv4 address on a private network, and best on one that has a router.</summary>
    /// <exception cref="ArgumentException">It has none.</exception>
    public static IPAddress LocalAddress() => (
        from adapter in NetworkInterface.GetAllNetworkInterfaces()
        where adapter.OperationalStatus == OperationalStatus.Up
        let properties = adapter.GetIPProperties()
        orderby properties.GatewayAddresses.Count == 0
        from unicast in properties.UnicastAddresses
        where unicast.Address.AddressFamily == AddressFamily.InterNetwork
            && unicast.Address.GetAddressBytes() is [10, ..] or [172, >= 16 and < 32, ..] or [192, 168, ..]
        select unicast.Address).FirstOrDefault()
        ?? throw new ArgumentException(
            $"this machine is on no private network; join the phone's, or give an address{Hints.For(Remedy.Address)}");

    /// <summary>The options with a certificate for their address, and a token, where they have none.</summary>
    /// <exception cref="InputException">The kept files cannot be read or written.</exception>
    public static MonitorOptions Secure(MonitorOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        string folder = Path.Combine(options.DataFolder, "phone");
        bool isAny = options.Address.Equals(IPAddress.Any) || options.Address.Equals(IPAddress.IPv6Any);
        return options with
        {
            Certificate = options.Certificate
                ?? KeptCertificate(Path.Combine(folder, "certificate.pem"), isAny ? LocalAddress() : options.Address),
            Token = options.Token ?? KeptToken(Path.Combine(folder, "token")),
        };
    }

    /// <summary>An address that signs the page in. The token is in the fragment, which a browser sends to no server.</summary>
    public static string SignInAddress(Uri address, string token) => $"{address}#token={Uri.EscapeDataString(token)}";

    private static string KeptToken(string path)
    {
        if (!File.Exists(path))
        {
            WriteSecret(path, RandomNumberGenerator.GetHexString(32, lowercase: true) + "\n");
        }

        return Credentials.LoadToken(path);
    }

    private static X509Certificate2 KeptCertificate(string path, IPAddress address)
    {
        X509Certificate2? kept = File.Exists(path) ? Credentials.LoadCertificate(path, null) : null;
        if (kept is not null && kept.MatchesHostname(address.ToString()) && kept.NotAfter > DateTime.Now + RenewWithin)
        {
            return kept;
        }

        kept?.Dispose();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Auscult monitor", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(address);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, critical: true));
        var serverAuthentication = new Oid("1.3.6.1.5.5.7.3.1");
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(new OidCollection { serverAuthentication }, false));
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 made = request.CreateSelfSigned(now.AddDays(-1), now + Lifetime);
        WriteSecret(path, $"{made.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
        return Credentials.LoadCertificate(path, null)!;
    }

    private static void WriteSecret(string path, string text)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        try
        {
            if (!OperatingSystem.IsWindows())
            {
                // The mode is given to the last folder of a path only.
                Directory.CreateDirectory(Path.GetDirectoryName(folder)!, OwnerOnly | UnixFileMode.UserExecute);
                Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
            }

            AtomicFile.WriteText(path, text);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, OwnerOnly);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, $"cannot be written; choose another folder{Hints.For(Remedy.DataFolder)}", e);
        }
    }
}
