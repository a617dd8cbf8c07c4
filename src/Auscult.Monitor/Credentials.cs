using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Auscult.Formats;

namespace Auscult.Monitor;

/// <summary>Reads the certificate and the token that listening beyond loopback needs.</summary>
public static class Credentials
{
    /// <summary>Loads a PEM certificate, or a PKCS #12 file with no password; null if no path is given.</summary>
    /// <param name="path">The certificate.</param>
    /// <param name="keyPath">Its private key as PEM, if the certificate's file does not hold it.</param>
    /// <exception cref="InputException">It cannot be read, or its key is missing or another's.</exception>
    public static X509Certificate2? LoadCertificate(string? path, string? keyPath)
    {
        if (path is null)
        {
            return keyPath is null ? null : throw new ArgumentException(
                $"a private key{Hints.For(Remedy.PrivateKey)} needs its certificate{Hints.For(Remedy.Certificate)}");
        }

        string text = ReadText(path);
        try
        {
            if (!text.Contains("-----BEGIN", StringComparison.Ordinal))
            {
                return X509CertificateLoader.LoadPkcs12FromFile(path, null) is { HasPrivateKey: true } loaded
                    ? loaded
                    : throw new CryptographicException();
            }

            // Windows serves TLS only with a key that has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPem(text, keyPath is null ? text : ReadText(keyPath));
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new InputException(
                path,
                $"is no certificate with its private key; give PEM and its key{Hints.For(Remedy.PrivateKey)}, "
                + "or PKCS #12 with no password",
                e);
        }
    }

    /// <summary>The text of a file, without the white space around it.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static string LoadToken(string path) => ReadText(path).Trim();

    private static string ReadText(string path)
    {
        using var reader = new StreamReader(InputFile.Open(path));
        var text = new char[64 * 1024];
        return new string(text, 0, reader.ReadBlock(text));
    }
}
