package export

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/shape"
)

// FeaturesName is the file that holds a terrain's rivers and lakes as lines.
const FeaturesName = "features.json"

const featuresVersion = 1

// AddFeatures adds that file.
func (o *Output) AddFeatures(ctx context.Context, t *shape.Terrain) error {
	w, err := t.Waters(ctx)
	if err != nil {
		return err
	}
	w = w.Above(float32(t.Preset.SeaLevel)) // steps after erosion may have sunk some of them
	about := fmt.Sprintf("rivers (%d) and lakes (%d), as lines", len(w.Rivers), len(w.Lakes))
	return o.Add(ctx, FeaturesName, about, func(out io.Writer) error {
		_, err := out.Write(encodeFeatures(w, t.Preset.SeaLevel, t.Frame.Extent))
		return err
	})
}

// encodeFeatures gives each feature a line of its own, which encoding/json cannot.
func encodeFeatures(w hydro.Waters, seaLevel float64, extent footprint) []byte {
	b := fmt.Appendf(nil, "{\n  \"version\": %d,\n  \"sea_level\": %g,\n  \"lakes\": ", featuresVersion, seaLevel)
	b = appendLines(b, w.Lakes, func(b []byte, lake hydro.Lake) []byte {
		b = appendMetres(append(b, `{"level": `...), float64(lake.Level))
		b = extent.appendRing(append(b, `, "outline": `...), lake.Outline)
		return append(appendList(append(b, `, "islands": `...), lake.Islands, extent.appendRing), '}')
	})
	b = appendLines(append(b, ",\n  \"rivers\": "...), w.Rivers, func(b []byte, river hydro.River) []byte {
		b = append(b, '{')
		if river.Into >= 0 {
			b = fmt.Appendf(b, `"into": %d, `, river.Into)
		}
		return append(appendList(append(b, `"points": `...), river.Stations, extent.appendStation), '}')
	})
	return append(b, ",\n  \"roads\": [],\n  \"pads\": []\n}\n"...)
}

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

// A footprint is a terrain's extent.
type footprint [2]float64

// within returns the numbers of a place, such that rounding leaves it on the terrain.
func (f footprint) within(p hydro.Place) []float64 {
	last := func(length float64) float64 { return math.Floor(centimetres*length) / centimetres }
	return []float64{min(p[0], last(f[0])), min(p[1], last(f[1]))}
}

func (f footprint) appendRing(b []byte, ring []hydro.Place) []byte {
	return appendList(b, ring, func(b []byte, p hydro.Place) []byte { return appendList(b, f.within(p), appendMetres) })
}

func (f footprint) appendStation(b []byte, s hydro.Station) []byte {
	values := append(f.within(s.Place), float64(s.Surface), float64(s.Width), float64(s.Depth))
	return appendList(b, values, appendMetres)
}

const centimetres = 100 // in a metre

// appendMetres rounds to centimetres. Adding 0 drops the sign of a negative zero.
func appendMetres(b []byte, v float64) []byte {
	return strconv.AppendFloat(b, math.Round(centimetres*v)/centimetres+0, 'f', -1, 64)
}
