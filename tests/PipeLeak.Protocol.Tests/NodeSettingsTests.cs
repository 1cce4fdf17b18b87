namespace PipeLeak.Protocol.Tests;

public class NodeSettingsTests
{
    [Theory]
    [InlineData(84_600, 84_600)]
    [InlineData(1, 1800)]
    [InlineData(1801, 84_600)]
    [InlineData(84_601, 88_200)]
    public void NextSurvey_ForANightAcrossMidnight_GivesTheNextStart(long after, long expected)
    {
        const long Midnight = 16_800L * 86_400;
        var settings = new NodeSettings { SurveysPerNight = 2, FirstSurvey = 84_600, SurveySpacing = 3600 };
        Assert.Equal(Midnight + expected, settings.NextSurvey(Midnight + after)!.StartSecond);
    }

    [Fact]
    public void Encode_KeepsASoundCalibrationAndRefusesAnother()
    {
        byte[] message = new NodeSettings { Calibration = new() { PressureZero = -1500 } }.Encode();
        Assert.Equal(-1500, NodeSettings.Decode(message, out _)!.Calibration.PressureZero);
        Assert.Throws<InvalidOperationException>(new NodeSettings { Calibration = new() { Dividers = [1] } }.Encode);
    }
}
