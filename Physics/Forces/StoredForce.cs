using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force in a stored plan. The kinds and the order of their parameters are a stored format.</summary>
internal sealed record StoredForce(
    [property: JsonPropertyName("kind")] string Kind, [property: JsonPropertyName("parameters")] double[] Parameters)
{
    private const string Coulomb = "CoulombForce", Contact = "ContactForce", Gaussian = "GaussianForce", Blurred = "BlurredCoulomb";

    public static StoredForce Of(IPacketForce force) => force switch
    {
        CoulombForce coulomb => new(Coulomb, [coulomb.Strength]),
        ContactForce contact => new(Contact, [contact.Strength]),
        GaussianForce gaussian => new(Gaussian, [gaussian.Strength, gaussian.Range]),
        BlurredCoulomb blurred => new(Blurred, [blurred.Strength, blurred.Blur]),
        _ => throw new NotSupportedException($"{force} has no stored form."),
    };

    /// <summary>A text that differs for any other forces, down to the last bit.</summary>
    public static string Spell(IEnumerable<IForce> forces) => string.Concat(
        from force in forces
        let stored = Of(force.OnPackets)
        select $"{stored.Kind}({string.Join(' ', stored.Parameters.Select(value => FormattableString.Invariant($"{value:R}")))})");

    /// <exception cref="ArgumentException">No force has this kind and as many parameters.</exception>
    public IPacketForce ToPacketForce() => (Kind, Parameters) switch
    {
        (Coulomb, [var strength]) => new CoulombForce(strength),
        (Contact, [var strength]) => new ContactForce(strength),
        (Gaussian, [var strength, var range]) => new GaussianForce(strength, range),
        (Blurred, [var strength, var blur]) => new BlurredCoulomb(strength, blur),
        _ => throw new ArgumentException($"There is no force '{Kind}' with {Parameters.Length} parameters."),
    };

    /// <exception cref="ArgumentException">It is no force between fermions.</exception>
    public IForce ToForce() => ToPacketForce() as IForce ?? throw new ArgumentException($"The force '{Kind}' only cools packets.");
}
