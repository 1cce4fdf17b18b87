using System.Security.Cryptography;

namespace PipeLeak.Service.Security;

/// <summary>Makes secrets, and hashes them in the form of Mosquitto's password file, so one hash serves both.</summary>
internal static class Secrets
{
    // Mosquitto's own parameters. A secret is 128 random bits, so its hash need not be slow.
    private const int Iterations = 101, SaltBytes = 12, HashBytes = 64;

    public static string New() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    public static string Hash(string secret)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        return $"$7${Iterations}${Convert.ToBase64String(salt)}${Convert.ToBase64String(Derive(secret, salt))}";
    }

    public static bool Matches(string? secret, string? hash) =>
        secret is not null
        && hash?.Split('$') is [_, "7", _, string salt, string expected]
        && CryptographicOperations.FixedTimeEquals(
            Derive(secret, Convert.FromBase64String(salt)), Convert.FromBase64String(expected));

    private static byte[] Derive(string secret, byte[] salt) => Rfc2898DeriveBytes.Pbkdf2(
        System.Text.Encoding.UTF8.GetBytes(secret), salt, Iterations, HashAlgorithmName.SHA512, HashBytes);
}
