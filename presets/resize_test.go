package presets

import (
	"reflect"
	"slices"
	"testing"
)

// holding returns the type inside any pointers, lists and pairs.
func holding(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		t = t.Elem()
	}
	return t
}

func TestEveryKeyInMetresSaysHowItResizes(t *testing.T) {
	inMetres := 0
	for types, i := []reflect.Type{reflect.TypeFor[Preset]()}, 0; i < len(types); i++ {
		for _, k := range keysOf(types[i]) {
			name, inner, rule := types[i].Name()+"."+k.name(), holding(k.Type), k.Tag.Get("resize")
			if inner.Kind() == reflect.Struct && !slices.Contains(types, inner) {
				types = append(types, inner)
			}
			metres := k.Tag.Get("unit") == "m"
			if metres {
				inMetres++
			}
			switch {
			case rule == "keep" || rule == "" && !metres:
			case rule != "length" && rule != "height":
				t.Errorf(`%s has resize:%q; want "length", "height" or "keep"`, name, rule)
			case !metres || inner.Kind() != reflect.Float64:
				t.Errorf("%s is resized, but is not a number of metres", name)
			}
		}
	}
	if inMetres < 20 {
		t.Errorf("found only %d keys in metres", inMetres)
	}
}
