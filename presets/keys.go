package presets

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/render"
)

// enums are the lists that "enum" tags name.
var enums = map[string][]string{
	"noises":      choices.Strings(noise.Kinds()),
	"fractals":    choices.Strings(noise.Fractals()),
	"fades":       choices.Strings(noise.Fades()),
	"features":    choices.Strings(noise.Features()),
	"distances":   choices.Strings(noise.Distances()),
	"encodings":   choices.Strings(heightio.Formats()),
	"missing":     {"fill", "sea"},
	"units":       {"m", "ft", "us-ft", "dm", "cm", "mm"},
	"routes":      {"easiest", "exact"},
	"shapes":      {"linear", "radial"},
	"blends":      choices.Strings(heightmap.Blends()),
	"normals":     choices.Strings(heightmap.Conventions()),
	"spaces":      choices.Strings(palette.Spaces()),
	"views":       choices.Strings(render.Views()),
	"projections": choices.Strings(render.Projections()),
	"channels":    {"r", "g", "b", "a"},
}

// A key is a struct field that a preset can set.
type key struct{ reflect.StructField }

// knownKeys caches keysOf, which saves each command a millisecond of reflection.
var knownKeys sync.Map // from a reflect.Type to its keys

// keysOf lists a struct's keys, including the keys of embedded structs.
func keysOf(t reflect.Type) []key {
	if keys, ok := knownKeys.Load(t); ok {
		return slices.Clone(keys.([]key))
	}
	var keys []key
	for _, field := range reflect.VisibleFields(t) {
		if field.Tag.Get("key") != "" {
			keys = append(keys, key{field})
		}
	}
	knownKeys.Store(t, keys)
	return slices.Clone(keys)
}

// keyNamed returns the key with the given name, and whether there is one.
func keyNamed(keys []key, name string) (key, bool) {
	i := slices.IndexFunc(keys, func(k key) bool { return k.name() == name })
	if i < 0 {
		return key{}, false
	}
	return keys[i], true
}

func keyNames(keys []key) []string { return choices.Names(keys, key.name) }

func (k key) name() string      { return k.Tag.Get("key") }
func (k key) row() table.Row    { return table.Of(k.StructField) }
func (k key) choices() []string { return enums[k.Tag.Get("enum")] }

// appliesTo reports whether the key applies to a layer with the given source, such as "noise".
func (k key) appliesTo(source string) bool {
	sources := k.Tag.Get("for")
	return sources == "" || slices.Contains(strings.Split(sources, ","), source)
}

// limits reads a tag of the form "low,high". A missing tag sets no limit.
func (k key) limits(tag string) (lo, hi float64) {
	low, high, ok := strings.Cut(k.Tag.Get(tag), ",")
	if !ok {
		return math.Inf(-1), math.Inf(1)
	}
	lo, _ = strconv.ParseFloat(low, 64)
	hi, _ = strconv.ParseFloat(high, 64)
	return lo, hi
}

// number prints a limit as a person would write it.
func number(v float64) string {
	if math.Abs(v) >= 1e15 || v != 0 && math.Mod(v, 1e6) == 0 {
		return strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(v, 'g', -1, 64))
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
