package export

import (
	"context"
	"encoding/json"
	"math"

	"github.com/terrain/terrain/internal/land/hydro"
)

// The features in a program's space. Points are objects, because the JSON readers of
// Unity and Unreal do not take arrays of arrays.
type (
	placedFeatures struct {
		Version  int           `json:"version"`
		Unit     string        `json:"unit"`
		SeaLevel rounded       `json:"sea_level"`
		Lakes    []placedArea  `json:"lakes"`
		Rivers   []placedRiver `json:"rivers"`
		Roads    []placedRoad  `json:"roads"`
		Pads     []placedArea  `json:"pads"`
		Washes   []placedRiver `json:"washes,omitempty"`
	}
	placedPoint struct {
		X     rounded `json:"x"`
		Y     rounded `json:"y"`
		Z     rounded `json:"z"`
		Width rounded `json:"width,omitempty"`
		Depth rounded `json:"depth,omitempty"`
	}
	placedArea struct {
		Name    string        `json:"name"`
		Level   rounded       `json:"level"`
		Points  []placedPoint `json:"points"`
		Islands []placedArea  `json:"islands,omitempty"`
	}
	placedRiver struct {
		Name   string        `json:"name"`
		Into   int           `json:"into"`
		Points []placedPoint `json:"points"`
	}
	placedRoad struct {
		Name    string        `json:"name"`
		Points  []placedPoint `json:"points"`
		Bridges []placedSpan  `json:"bridges"`
	}
	placedSpan struct {
		First int `json:"first"`
		Last  int `json:"last"`
	}
)

const placedVersion = 1

// A rounded number is written with no more digits than an engine keeps.
type rounded float32

func round(v float64) rounded {
	const steps = 1e4 // in a unit; a model may be small
	return rounded(math.Round(v*steps)/steps + 0)
}

// FeaturesAsset returns the asset of the level's water, roads and pads as lines in its space.
func (l *Level) FeaturesAsset(name string) Asset {
	return func(ctx context.Context, s AssetSet) error {
		text, err := json.Marshal(l.placedFeatures())
		if err != nil {
			return err
		}
		return TextAsset(name, "the same lines, in the target's axes and units", append(text, '\n'))(ctx, s)
	}
}

func (l *Level) placedFeatures() placedFeatures {
	s := l.Space
	out := placedFeatures{
		Version: placedVersion, Unit: s.Unit, SeaLevel: round(s.Height(l.Terrain.Preset.SeaLevel)),
		Lakes: []placedArea{}, Rivers: []placedRiver{}, Roads: []placedRoad{}, Pads: []placedArea{},
	}
	for _, lake := range l.Layout.Lakes {
		area := s.area(lake.Name, lake.Outline, float64(lake.Level))
		for _, island := range lake.Islands {
			area.Islands = append(area.Islands, s.area("", island, float64(lake.Level)))
		}
		out.Lakes = append(out.Lakes, area)
	}
	for _, river := range l.Layout.Rivers {
		out.Rivers = append(out.Rivers, s.river(river))
	}
	for _, wash := range l.Layout.Washes {
		out.Washes = append(out.Washes, s.river(wash))
	}
	for _, road := range l.Layout.Roads {
		line := placedRoad{Name: road.Name, Bridges: []placedSpan{}}
		for i, at := range road.Points {
			line.Points = append(line.Points, s.point(at, road.Heights[i], road.Width, 0))
		}
		for _, span := range road.Bridges {
			line.Bridges = append(line.Bridges, placedSpan{span[0], span[1]})
		}
		out.Roads = append(out.Roads, line)
	}
	for _, pad := range l.Layout.Pads {
		out.Pads = append(out.Pads, s.area(pad.Name, pad.Outline, pad.Height))
	}
	return out
}

func (s Space) river(river hydro.River) placedRiver {
	line := placedRiver{Name: river.Name, Into: river.Into}
	for _, at := range river.Stations {
		line.Points = append(line.Points, s.point(at.Place, float64(at.Surface), float64(at.Width), float64(at.Depth)))
	}
	return line
}

func (s Space) point(at hydro.Place, height, width, depth float64) placedPoint {
	p := s.Place(at[0], at[1], height)
	return placedPoint{round(p[0]), round(p[1]), round(p[2]), round(s.Length(width)), round(depth * s.Scale[2])}
}

func (s Space) area(name string, ring []hydro.Place, level float64) placedArea {
	area := placedArea{Name: name, Level: round(s.Height(level))}
	for _, at := range ring {
		area.Points = append(area.Points, s.point(at, level, 0, 0))
	}
	return area
}
