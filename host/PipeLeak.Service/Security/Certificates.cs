using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Security;

/// <summary>Reads PEM files.</summary>
internal static class Certificates
{
    /// <summary>Reads a certificate, the intermediates that follow it in its file, and its private key.</summary>
    /// <exception cref="InputException">The files are not that, or do not belong together.</exception>
    public static ServerCertificate ReadServer(string certificatePath, string keyPath)
    {
        X509Certificate2Collection chain = ReadAll(certificatePath);
        chain.RemoveAt(0);
        try
        {
            // Windows does not serve TLS with a key that came straight from PEM.
            using X509Certificate2 leaf = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);
            return new(X509CertificateLoader.LoadPkcs12(leaf.Export(X509ContentType.Pkcs12), null), chain);
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            throw new InputException($"'{keyPath}' is not the unencrypted PEM key of '{certificatePath}'.", failure);
        }
    }

    /// <exception cref="InputException">The file holds no certificate, or a damaged one.</exception>
    public static X509Certificate2Collection ReadAll(string path)
    {
        try
        {
            var all = new X509Certificate2Collection();
            all.ImportFromPemFile(path);
            return all.Count > 0 ? all : throw new InputException($"'{path}' holds no PEM certificate.");
        }
        catch (CryptographicException failure)
        {
            throw new InputException($"'{path}' holds a damaged certificate.", failure);
        }
    }
}
