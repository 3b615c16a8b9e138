package export

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/hydro"
)

// frozenFeatures is version 1 of the format. It is never written again.
const frozenFeatures = "testdata/features-v1.json"

func TestFeaturesAreWrittenAsFrozen(t *testing.T) {
	const south = 200.0 / 3 // would round to beyond the edge
	station := func(east, south float64, surface, width, depth float32) hydro.Station {
		return hydro.Station{Place: hydro.Place{east, south}, Surface: surface, Width: width, Depth: depth}
	}
	w := hydro.Waters{
		Lakes: []hydro.Lake{
			{
				Level: 35.2, Outline: []hydro.Place{{10, 10}, {50, 10}, {50, 40.126}, {10, 40}},
				Islands: [][]hydro.Place{{{20, 20}, {20, 30}, {30, 20}}},
			},
			{Level: -0.001, Outline: []hydro.Place{{90, 0}, {100, 0}, {100, south}}},
		},
		Rivers: []hydro.River{
			{Into: -1, Stations: []hydro.Station{
				station(50, 25, 35.2, 4, 0.6), station(60, 50, 20, 4.5, 0.65), station(70, south, -2.5, 5, 0.7),
			}},
			{Into: 0, Stations: []hydro.Station{station(0, 60, 41.009, 1.25, 0.3), station(60, 50, 20, 1.5, 0.333)}},
		},
	}
	got, want := encodeFeatures(features.Layout{Waters: w}, -2.5, footprint{100, south}), fixture.Must(os.ReadFile(frozenFeatures))
	if string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestALevelIsWrittenAsFrozen(t *testing.T) {
	var l features.Layout
	l.Lakes = []hydro.Lake{{
		Origin: hydro.Origin{Name: `the "mere"`}, Level: 35.2, Outline: []hydro.Place{{10, 10}, {50, 10}, {-3, 40}},
	}}
	l.Rivers = []hydro.River{{Origin: hydro.Origin{Name: "brook"}, Into: -1, Stations: []hydro.Station{
		{Place: hydro.Place{50, 25}, Surface: 35.2, Width: 4, Depth: 0.6},
		{Place: hydro.Place{100, 50}, Surface: 20, Width: 4, Depth: 0.6},
	}}}
	l.Roads = []features.Road{{
		Name: "lane", Width: 5, Points: []hydro.Place{{70, 0}, {70, 30}, {70, 40}, {70, 90}},
		Heights: []float64{40, 38.5, 38.126, 42}, Bridges: [][2]int{{1, 2}},
	}}
	l.Pads = []features.Pad{{Height: 42, Outline: []hydro.Place{{60, 80}, {80, 80}, {70, 100}}}}
	got, want := encodeFeatures(l, 0, footprint{100, 100}), fixture.Must(os.ReadFile("testdata/features-v1-level.json"))
	if string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFrozenFeaturesParse(t *testing.T) {
	var f struct {
		Version  int
		SeaLevel float64 `json:"sea_level"`
		Lakes    []struct {
			Level   float64
			Outline [][2]float64
			Islands [][][2]float64
		}
		Rivers []struct {
			Into   *int
			Points [][5]float64
		}
		Roads, Pads []struct{}
	}
	decoder := json.NewDecoder(bytes.NewReader(fixture.Must(os.ReadFile(frozenFeatures))))
	decoder.DisallowUnknownFields()
	fixture.OK(t, decoder.Decode(&f))
	if f.Version != 1 || f.SeaLevel != -2.5 || f.Roads == nil || f.Pads == nil {
		t.Errorf("read %+v", f)
	}
	if l := f.Lakes[0]; l.Level != 35.2 || l.Outline[1] != [2]float64{50, 10} || l.Islands[0][1] != [2]float64{20, 30} {
		t.Errorf("the lake is %+v", l)
	}
	if r := f.Rivers[1]; f.Rivers[0].Into != nil || *r.Into != 0 || r.Points[0] != [5]float64{0, 60, 41.01, 1.25, 0.3} {
		t.Errorf("the rivers are %+v", f.Rivers)
	}
}

func TestDryLandHasEmptyLists(t *testing.T) {
	const want = "{\n  \"version\": 1,\n  \"sea_level\": 0,\n  \"lakes\": [],\n  \"rivers\": [],\n" +
		"  \"roads\": [],\n  \"pads\": []\n}\n"
	if got := string(encodeFeatures(features.Layout{}, 0, footprint{1, 1})); got != want {
		t.Errorf("got\n%s", got)
	}
}
