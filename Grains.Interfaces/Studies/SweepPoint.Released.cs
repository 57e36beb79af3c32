namespace OrleansThermostat.Grains.Interfaces.Studies;

// The members of release 1.0, as views of Values. A new key gets none: it is read through its row of SweptKeys.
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
        get => (int)(FirstFormats.Fermions.NumberAt(this) ?? 0);
        init => Values = With(FirstFormats.Fermions, value).Values;
    }

    public double Strength
    {
        get => FirstFormats.Strength.NumberAt(this) ?? 0;
        init => Values = With(FirstFormats.Strength, value).Values;
    }

    public double? Coupling
    {
        get => FirstFormats.Coupling.NumberAt(this);
        init => Values = With(FirstFormats.Coupling, value).Values;
    }

    public double? Gain
    {
        get => FirstFormats.Gain.NumberAt(this);
        init => Values = With(FirstFormats.Gain, value).Values;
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
