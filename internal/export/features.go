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
	about := fmt.Sprintf("rivers (%d) and lakes (%d), as lines", len(w.Rivers), len(w.Lakes))
	return o.Add(ctx, FeaturesName, about, func(out io.Writer) error {
		_, err := out.Write(encodeFeatures(w, t.Preset.SeaLevel))
		return err
	})
}

// encodeFeatures gives each feature a line of its own, which encoding/json cannot.
func encodeFeatures(w hydro.Waters, seaLevel float64) []byte {
	b := fmt.Appendf(nil, "{\n  \"version\": %d,\n  \"sea_level\": %g,\n  \"lakes\": ", featuresVersion, seaLevel)
	b = appendLines(b, w.Lakes, func(b []byte, lake hydro.Lake) []byte {
		b = appendMetres(append(b, `{"level": `...), float64(lake.Level))
		b = appendRing(append(b, `, "outline": `...), lake.Outline)
		return append(appendList(append(b, `, "islands": `...), lake.Islands, appendRing), '}')
	})
	b = appendLines(append(b, ",\n  \"rivers\": "...), w.Rivers, func(b []byte, river hydro.River) []byte {
		b = append(b, '{')
		if river.Into >= 0 {
			b = fmt.Appendf(b, `"into": %d, `, river.Into)
		}
		return append(appendList(append(b, `"points": `...), river.Stations, appendStation), '}')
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

func appendRing(b []byte, ring []hydro.Place) []byte {
	return appendList(b, ring, func(b []byte, p hydro.Place) []byte { return appendList(b, p[:], appendMetres) })
}

func appendStation(b []byte, s hydro.Station) []byte {
	values := []float64{s.Place[0], s.Place[1], float64(s.Surface), float64(s.Width), float64(s.Depth)}
	return appendList(b, values, appendMetres)
}

// appendMetres rounds to centimetres.
func appendMetres(b []byte, v float64) []byte {
	return strconv.AppendFloat(b, math.Round(100*v)/100+0, 'f', -1, 64)
}
