package crs

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// One system, New York Long Island in US feet, in three dialects.
var dialects = []string{
	Lookup(2263).Text,
	`PROJCS["NAD83 / ""Long"" Island (ftUS)", GEOGCS["NAD83", DATUM["NAD83", SPHEROID["GRS 1980", 6378137, 298.257222101]],
	UNIT["degree", 0.0174532925199433]], PROJECTION["Lambert_Conformal_Conic_2SP"], PARAMETER["latitude_of_origin", 40.1666666666667],
	PARAMETER["central_meridian", -74], PARAMETER["standard_parallel_1", 40.6666666666667], PARAMETER["standard_parallel_2", 41.0333333333333],
	PARAMETER["false_easting", 984250], UNIT["US survey foot", 0.304800609601219], AXIS["Easting", EAST]]`,
	`COMPOUNDCRS["both", PROJCRS["a", BASEGEOGCRS["NAD83", DATUM["NAD83", ELLIPSOID["GRS 1980", 6378137, 298.257222101, LENGTHUNIT["metre", 1]]]],
	CONVERSION["b", METHOD["Lambert Conic Conformal (2SP)"], PARAMETER["Latitude of false origin", 40.1666666666667, ANGLEUNIT["degree", 0.0174532925199433]],
	PARAMETER["Longitude of false origin", -74], PARAMETER["Latitude of 1st standard parallel", 41.0333333333333],
	PARAMETER["Latitude of 2nd standard parallel", 40.6666666666667], PARAMETER["Easting at false origin", 300000, LENGTHUNIT["metre", 1]]],
	CS[Cartesian, 2], AXIS["X", east, LENGTHUNIT["US survey foot", 0.304800609601219]]],
	VERTCRS["depth", CS[vertical, 1], AXIS["D", down, LENGTHUNIT["foot", 0.3048]]]]`,
}

func TestDialectsAgree(t *testing.T) {
	for i, text := range dialects {
		s := fixture.Must(Parse(text))
		if !s.Matches(Lookup(2263)) || s.Matches(Lookup(32118)) || math.Abs(s.Unit-SurveyFoot) > 1e-12 {
			t.Errorf("dialect %d gave %+v", i, s)
		}
		if want := []float64{0, 0, -Foot}[i]; s.Up != want {
			t.Errorf("dialect %d has heights of %g m, want %g", i, s.Up, want)
		}
	}
	if code := fixture.Must(Parse(dialects[0])).Identify(); code != 2263 {
		t.Errorf("Esri's name was taken for %d", code)
	}
}

func TestArcInfoKeywords(t *testing.T) {
	s := fixture.Must(Parse("Projection UTM\nZone 10\nDatum NAD83\nZunits FEET\nUnits METERS\nParameters"))
	if again := fixture.Must(Parse(s.Text)); s.Code != 26910 || s.Up != SurveyFoot || again.Up != 1 {
		t.Errorf("got %+v, whose text gives heights of %g m", s, again.Up)
	}
}

// Each answer follows from the definition of its projection.
func TestScaleAtKnownPlaces(t *testing.T) {
	radians := func(degrees float64) float64 { return degrees * math.Pi / 180 }
	for _, test := range []struct {
		code              int
		east, north, x, y float64
	}{
		{3857, 0, 6378137 * math.Asinh(math.Tan(radians(60))), 0.5, 0.5},
		{32633, 500000, 4e6, 1 / 0.9996, 1 / 0.9996},
		{3413, 0, 0, 2 / (1 + math.Sin(radians(70))), 2 / (1 + math.Sin(radians(70)))},
		{5041, 2e6, 2e6, 1 / 0.994, 1 / 0.994},
		{4087, 0, 6378137 * radians(60), 0.5013, 1.0008},
		{2056, 2.6e6, 1.2e6, 1, 1},
	} {
		g, ok := Lookup(test.code).GroundAt(test.east, test.north)
		x, y := math.Hypot(g.East[0], g.East[1]), math.Hypot(g.North[0], g.North[1])
		if !ok || math.Abs(x-test.x) > 1e-4 || math.Abs(y-test.y) > 1e-4 {
			t.Errorf("EPSG:%d: got %g by %g, want %g by %g", test.code, x, y, test.x, test.y)
		}
	}
	if _, ok := Lookup(3035).GroundAt(3e7, 0); ok {
		t.Error("a place off the globe has a scale")
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range append(dialects, "EPSG:3413", "Projection UTM\nZone -33\nUnits FEET", Lookup(5070).Text) {
		f.Add(seed, 1e5, 2e5)
	}
	f.Fuzz(func(t *testing.T, text string, east, north float64) {
		s, err := Parse(text)
		if err != nil {
			return
		}
		g, _ := s.GroundAt(east, north)
		if step := g.Step(1, 1); s.Unit < 0 || !(s.Radius >= 0) || math.IsNaN(step[0]+step[1]) {
			t.Errorf("got %+v with %+v", s, g)
		}
	})
}
