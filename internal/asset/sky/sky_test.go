package sky

import "testing"

func TestTheSunStandsWhereItIsPut(t *testing.T) {
	got, want := New(Options{SunAzimuth: 90, SunAltitude: 30}).ToSun, [3]float32{0.866, 0, 0.5}
	for i := range got {
		if off := got[i] - want[i]; off*off > 1e-6 {
			t.Fatalf("a sun 30° up in the east lies toward %v", got)
		}
	}
}

func TestALowSunIsRedderAndHazePalesTheSky(t *testing.T) {
	blueness := func(c Color) float32 { return c[2] / c[0] }
	for seed := range uint64(50) {
		noon, dusk := New(Options{0, 60, 0.2, seed}), New(Options{0, 3, 0.2, seed})
		if blueness(dusk.Sun) > blueness(noon.Sun)/2 || blueness(dusk.Horizon) > 1 || blueness(noon.Horizon) < 1 {
			t.Errorf("noon is %+v, and dusk %+v", noon, dusk)
		}
		hazy := New(Options{0, 60, 0.9, seed})
		if blueness(hazy.Zenith) >= blueness(noon.Zenith) || hazy.Cumulus < noon.Cumulus ||
			hazy.Falloff >= noon.Falloff || hazy.Density(5000) <= noon.Density(5000) {
			t.Errorf("a clear day is %+v, and a hazy one %+v", noon, hazy)
		}
	}
}

func TestWithoutHazeTheSkyIsBlack(t *testing.T) {
	if s := New(Options{SunAltitude: 3}); !s.Airless || s.Zenith != (Color{}) || s.Density(1) != 0 || s.Sun[2] < 0.9*s.Sun[0] {
		t.Errorf("the sky is %+v", s)
	}
}
