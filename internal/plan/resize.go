package plan

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/terrain/terrain/presets"
)

// A Survey finds the elevation under which a plan's layers in metres keep their heights.
type Survey func(*Plan) ([2]float32, error)

// Resized returns a copy of the preset, with its whole design scaled to an extent.
// The tag "resize" of each key says how.
func Resized(preset *presets.Preset, extent float64, o Options, survey Survey) (*presets.Preset, error) {
	if !(extent >= leastExtent && extent <= widestExtent) {
		return nil, fmt.Errorf("cannot resize to %g m; an extent is from %g to %g", extent, leastExtent, widestExtent)
	}
	out, err := preset.With()
	if err != nil {
		return nil, err
	}
	if out.Extent == nil || out.Elevation == nil {
		if err := spellScale(out, extent, o, survey); err != nil {
			return nil, err
		}
	}
	if *out.Extent != extent {
		scaling{from: *out.Extent, to: extent, sea: out.SeaLevel}.apply(reflect.ValueOf(out), "")
	}
	// Set as an override, the extent wins over the size in a preset that also has a cell.
	out, err = out.With(fmt.Sprint("extent=", extent))
	if err != nil {
		return nil, fmt.Errorf("cannot resize to %g m: %w", extent, err)
	}
	return out, nil
}

// spellScale writes out an extent and an elevation that the preset leaves to defaults or to a file, so
// that they can be scaled. A default elevation that follows the extent anyway is left open.
func spellScale(preset *presets.Preset, extent float64, o Options, survey Survey) error {
	o.Note = nil // notes would describe the old scale
	p, err := New(preset, o)
	if err != nil {
		return err
	}
	preset.Extent = p.Preset.Extent
	switch {
	case preset.Elevation != nil || *preset.Extent == extent:
	case p.Measured != nil:
		span, err := survey(p)
		preset.Elevation = &presets.Span{float64(span[0]), float64(span[1])}
		return err
	case preset.SeaLevel != 0 || max(extent, *preset.Extent) > defaultExtent:
		preset.Elevation = p.Preset.Elevation
	}
	return nil
}

// A scaling takes a design from one extent to another.
type scaling struct{ from, to, sea float64 }

// apply scales the numbers in v, which belongs to the key that has the tag.
func (s scaling) apply(v reflect.Value, tag reflect.StructTag) {
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.Anonymous || field.Tag.Get("key") != "" {
				s.apply(value, field.Tag)
			}
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			s.apply(v.Index(i), tag)
		}
	case reflect.Float64:
		v.SetFloat(s.scaled(v.Float(), tag))
	}
}

func (s scaling) scaled(v float64, tag reflect.StructTag) float64 {
	switch rule := tag.Get("resize"); {
	case rule == "length":
		return s.about(0, v)
	case rule == "height" && !isLimit(v, tag): // the end of a key's range means no limit, and stays
		return s.about(s.sea, v)
	}
	return v
}

// isLimit reports whether v is an end of the key's range.
func isLimit(v float64, tag reflect.StructTag) bool {
	for end := range strings.SplitSeq(tag.Get("range"), ",") {
		limit, err := strconv.ParseFloat(end, 64)
		if err == nil && limit == v {
			return true
		}
	}
	return false
}

// resizedDigits keeps scaled numbers readable. Rounding to it moves nothing by more than
// a hundredth of a cell, at a size of 1025.
const resizedDigits = 6

// about scales v's distance from the pivot, and rounds the result. A distance
// larger than the extent, such as a far origin, is rounded to as many decimals as the extent is.
func (s scaling) about(pivot, v float64) float64 {
	if v == pivot {
		return v
	}
	distance := (v - pivot) * s.to / s.from
	decimals := max(resizedDigits-1-exponent(min(math.Abs(distance), s.to)), 0)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(pivot+distance, 'f', decimals, 64), 64) // it cannot fail on what FormatFloat wrote
	return rounded
}

// exponent returns the power of ten of v's first digit. math.Log10 is not the same on every CPU.
func exponent(v float64) int {
	_, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	n, _ := strconv.Atoi(power) // it cannot fail on what FormatFloat wrote
	return n
}
