namespace OrleansThermostat.Physics.Problems;

/// <summary>One setting of a run. Problems refer to it as data, so that each front end can call it by its own name.</summary>
/// <param name="InLibrary">What a program calls it.</param>
internal sealed record SettingName(string InLibrary)
{
    public static SettingName Method { get; } = new("Method");
    public static SettingName Temperature { get; } = new("Temperature");
    public static SettingName Seed { get; } = new("Seed");
    public static SettingName Dimensions { get; } = new("System.Dimensions");
    public static SettingName OmegaY { get; } = new("omegaY");
    public static SettingName OmegaZ { get; } = new("omegaZ");
    public static SettingName Species { get; } = new("System.Species");
    public static SettingName Forces { get; } = new("System.Forces");
    public static SettingName Field { get; } = new("System.Rotation");
    public static SettingName Coulomb { get; } = new("a CoulombForce");
    public static SettingName CoulombSoftening { get; } = new("SoftCoulombForce.Softening");
    public static SettingName Contact { get; } = new("a ContactForce");
    public static SettingName Gaussians { get; } = new("a GaussianForce");
    public static SettingName GaussianStrength { get; } = new("GaussianForce.Strength");
    public static SettingName GaussianRange { get; } = new("GaussianForce.Range");
    public static SettingName ThermometerPackets { get; } = new("Thermometer.Packets");
    public static SettingName OmegaRatio { get; } = new("Thermometer.OmegaRatio");
    public static SettingName MassRatio { get; } = new("Thermometer.MassRatio");
    public static SettingName Coupling { get; } = new("Thermometer.Coupling");
    public static SettingName Gain { get; } = new("Thermometer.Gain");
    public static SettingName LabelWidth { get; } = new("LabelWidth");
    public static SettingName Metropolis { get; } = new("Metropolis");
    public static SettingName FreeEnergy { get; } = new("FreeEnergy");
    public static SettingName WalkGuide { get; } = new("Walk.Guide");
    public static SettingName WalkStep { get; } = new("Walk.Step");
    public static SettingName WalkPairs { get; } = new("Walk.Pairs");
    public static SettingName WalkEvery { get; } = new("Walk.Every");
    public static SettingName BurnIn { get; } = new("BurnIn");
    public static SettingName Levels { get; } = new("Levels");
    public static SettingName Shots { get; } = new("Shots");
    public static SettingName Tolerance { get; } = new("Numerics.Tolerance");
    public static SettingName Barrier { get; } = new("Numerics.Barrier");
    public static SettingName MetricShift { get; } = new("Numerics.MetricShift");
    public static SettingName StartFermions { get; } = new("StartFermions");
    public static SettingName StartThermometer { get; } = new("StartThermometer");

    public override string ToString() => InLibrary;
}
