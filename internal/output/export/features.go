package export

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/hydro"
)

// FeaturesName is the file that holds a terrain's water, roads and pads as lines.
const FeaturesName = "features.json"

const featuresVersion = 1

// AddFeatures adds features.json.
func (o *Output) AddFeatures(ctx context.Context, t *cover.Terrain) error {
	l, err := t.Layout(ctx)
	if err != nil {
		return err
	}
	about := fmt.Sprintf("rivers (%d) and lakes (%d), as lines", len(l.Rivers), len(l.Lakes))
	if len(l.Roads)+len(l.Pads) > 0 {
		about = fmt.Sprintf("rivers (%d), lakes (%d), roads (%d) and pads (%d), as lines",
			len(l.Rivers), len(l.Lakes), len(l.Roads), len(l.Pads))
	}
	return o.Add(ctx, FeaturesName, about, func(out io.Writer) error {
		_, err := out.Write(encodeFeatures(l, t.Preset.SeaLevel, t.Frame.Extent))
		return err
	})
}

// encodeFeatures writes the JSON by hand, to put each feature on a line of its own.
func encodeFeatures(l features.Layout, seaLevel float64, extent footprint) []byte {
	b := fmt.Appendf(nil, "{\n  \"version\": %d,\n  \"sea_level\": %g", featuresVersion, seaLevel)
	b = appendLines(append(b, ",\n  \"lakes\": "...), l.Lakes, extent.appendLake)
	b = appendLines(append(b, ",\n  \"rivers\": "...), l.Rivers, extent.appendRiver)
	b = appendLines(append(b, ",\n  \"roads\": "...), l.Roads, extent.appendRoad)
	b = appendLines(append(b, ",\n  \"pads\": "...), l.Pads, extent.appendPad)
	if len(l.Washes) > 0 { // a list of their own, so that no reader of "rivers" fills them with water
		b = appendLines(append(b, ",\n  \"washes\": "...), l.Washes, extent.appendRiver)
	}
	return append(b, "\n}\n"...)
}

// appendName starts a feature's object, with its name if it has one.
func appendName(b []byte, name string) []byte {
	if name == "" {
		return append(b, '{')
	}
	quoted, _ := json.Marshal(name) // encoding a string cannot fail
	return fmt.Appendf(b, `{"name": %s, `, quoted)
}

func (f footprint) appendLake(b []byte, lake hydro.Lake) []byte {
	b = appendMetres(append(appendName(b, lake.Name), `"level": `...), float64(lake.Level))
	b = f.appendRing(append(b, `, "outline": `...), lake.Outline)
	return append(appendList(append(b, `, "islands": `...), lake.Islands, f.appendRing), '}')
}

func (f footprint) appendRiver(b []byte, river hydro.River) []byte {
	b = appendName(b, river.Name)
	if river.Into >= 0 {
		b = fmt.Appendf(b, `"into": %d, `, river.Into)
	}
	return append(appendList(append(b, `"points": `...), river.Stations, f.appendStation), '}')
}

func (f footprint) appendRoad(b []byte, road features.Road) []byte {
	points := make([][]float64, len(road.Points))
	for i, p := range road.Points {
		points[i] = append(f.within(p), road.Heights[i])
	}
	b = appendMetres(append(appendName(b, road.Name), `"width": `...), road.Width)
	b = appendList(append(b, `, "points": `...), points, appendNumbers)
	b = appendList(append(b, `, "bridges": `...), road.Bridges, func(b []byte, span [2]int) []byte {
		return fmt.Appendf(b, "[%d,%d]", span[0], span[1])
	})
	return append(b, '}')
}

func (f footprint) appendPad(b []byte, pad features.Pad) []byte {
	b = appendMetres(append(appendName(b, pad.Name), `"height": `...), pad.Height)
	return append(f.appendRing(append(b, `, "outline": `...), pad.Outline), '}')
}

func appendNumbers(b []byte, values []float64) []byte { return appendList(b, values, appendMetres) }

func appendLines[T any](b []byte, items []T, item func([]byte, T) []byte) []byte {
	b = appendList(b, items, func(b []byte, v T) []byte { return item(append(b, "\n    "...), v) })
	if len(items) > 0 {
		b = append(b[:len(b)-1], "\n  ]"...)
	}
	return b
}

func appendList[T any](b []byte, items []T, item func([]byte, T) []byte) []byte {
	b = append(b, '[')
	for i, v := range items {
		if i > 0 {
			b = append(b, ',')
		}
		b = item(b, v)
	}
	return append(b, ']')
}

// A footprint is a terrain's width and depth in metres.
type footprint [2]float64

// within returns a place's coordinates, clamped so that rounding to centimetres leaves it on the terrain.
func (f footprint) within(p hydro.Place) []float64 {
	last := func(length float64) float64 { return math.Floor(centimetres*length) / centimetres }
	return []float64{exact.Clamp(p[0], 0, last(f[0])), exact.Clamp(p[1], 0, last(f[1]))}
}

func (f footprint) appendRing(b []byte, ring []hydro.Place) []byte {
	return appendList(b, ring, func(b []byte, p hydro.Place) []byte { return appendNumbers(b, f.within(p)) })
}

func (f footprint) appendStation(b []byte, s hydro.Station) []byte {
	values := append(f.within(s.Place), float64(s.Surface), float64(s.Width), float64(s.Depth))
	return appendNumbers(b, values)
}

const centimetres = 100 // in a metre

// appendMetres rounds to centimetres. Adding 0 drops the sign of a negative zero.
func appendMetres(b []byte, v float64) []byte {
	return strconv.AppendFloat(b, math.Round(centimetres*v)/centimetres+0, 'f', -1, 64)
}
