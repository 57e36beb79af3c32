namespace OrleansThermostat.Grains.Interfaces.Studies;

// These released members are views of Values. A new key gets none: it is read through its row of SweptKeys.
public sealed partial record SweepPoint
{
    /// <summary>A point of the paper's system. Coupling and gain are null where the method or the study has none.</summary>
    public SweepPoint(string Method, int Fermions, double Strength, double? Coupling, double? Gain, double Temperature) =>
        (this.Method, this.Fermions, this.Strength, this.Coupling, this.Gain, this.Temperature) =
        (Method, Fermions, Strength, Coupling, Gain, Temperature);

    public string Method
    {
        get => Values.GetValueOrDefault(SweptKeys.Method.Name, "");
        init => Values = With(SweptKeys.Method, value).Values;
    }

    /// <summary>Of all species together.</summary>
    public int Fermions
    {
        get => (int)(PointIdentity.Fermions.NumberAt(this) ?? 0);
        init => Values = With(PointIdentity.Fermions, value).Values;
    }

    public double Strength
    {
        get => PointIdentity.Strength.NumberAt(this) ?? 0;
        init => Values = With(PointIdentity.Strength, value).Values;
    }

    public double? Coupling
    {
        get => PointIdentity.Coupling.NumberAt(this);
        init => Values = With(PointIdentity.Coupling, value).Values;
    }

    public double? Gain
    {
        get => PointIdentity.Gain.NumberAt(this);
        init => Values = With(PointIdentity.Gain, value).Values;
    }

    /// <summary>In the study's units.</summary>
    public double Temperature
    {
        get => SweptKeys.Temperature.NumberAt(this) ?? double.NaN;
        init => Values = With(SweptKeys.Temperature, value).Values;
    }

    public void Deconstruct(
        out string Method, out int Fermions, out double Strength, out double? Coupling, out double? Gain, out double Temperature) =>
        (Method, Fermions, Strength, Coupling, Gain, Temperature) =
        (this.Method, this.Fermions, this.Strength, this.Coupling, this.Gain, this.Temperature);
}
