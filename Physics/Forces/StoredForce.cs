using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Forces;

/// <summary>A force in a stored plan. The kinds and the order of their parameters are a stored format.</summary>
internal sealed record StoredForce(
    [property: JsonPropertyName("kind")] string Kind, [property: JsonPropertyName("parameters")] double[] Parameters)
{
    private const string Coulomb = "CoulombForce", Contact = "ContactForce", Gaussian = "GaussianForce", Blurred = "BlurredCoulomb";
    private const string SoftCoulomb = "SoftCoulombForce", BlurredTerm = "BlurredGaussian";

    /// <param name="force">An <see cref="IForce"/> or an <see cref="IPacketForce"/>.</param>
    public static StoredForce Of(object force) => force switch
    {
        CoulombForce coulomb => new(Coulomb, [coulomb.Strength]),
        SoftCoulombForce soft => new(SoftCoulomb, [soft.Strength, soft.Softening]),
        ContactForce contact => new(Contact, [contact.Strength]),
        GaussianForce gaussian => new(Gaussian, [gaussian.Strength, gaussian.Range]),
        BlurredCoulomb { FirstSquaredBlur: 0 } blurred => new(Blurred, [blurred.Strength, blurred.Blur]),
        BlurredCoulomb blurred => new(Blurred, [blurred.Strength, blurred.Blur, blurred.FirstSquaredBlur]),
        BlurredGaussian term => new(BlurredTerm, [term.Sharp.Strength, term.Sharp.Range, term.Blur, term.FirstSquaredBlur]),
        _ => throw new NotSupportedException($"{force} has no stored form."),
    };

    /// <summary>A text that differs for any other forces, down to the last bit.</summary>
    public static string Spell(IEnumerable<IForce> forces) => string.Concat(
        from force in forces
        let values = force.Parameters.Select(parameter => FormattableString.Invariant($"{parameter.Value:R}"))
        select $"{force.GetType().Name}({string.Join(' ', values)})");

    /// <exception cref="ArgumentException">It is no force between packets.</exception>
    public IPacketForce ToPacketForce() => Read() as IPacketForce ?? throw new ArgumentException($"The force '{Kind}' moves no packets.");

    /// <exception cref="ArgumentException">It is no force between fermions.</exception>
    public IForce ToForce() => Read() as IForce ?? throw new ArgumentException($"The force '{Kind}' only cools packets.");

    private object Read() => (Kind, Parameters) switch
    {
        (Coulomb, [var strength]) => new CoulombForce(strength),
        (SoftCoulomb, [var strength, var softening]) => new SoftCoulombForce(strength, softening),
        (Contact, [var strength]) => new ContactForce(strength),
        (Gaussian, [var strength, var range]) => new GaussianForce(strength, range),
        (Blurred, [var strength, var blur]) => new BlurredCoulomb(strength, blur),
        (Blurred, [var strength, var blur, var first]) => new BlurredCoulomb(strength, blur, first),
        (BlurredTerm, [var strength, var range, var blur, var first]) => new BlurredGaussian(new(strength, range), blur, first),
        _ => throw new ArgumentException($"There is no force '{Kind}' with {Parameters.Length} parameters."),
    };
}
