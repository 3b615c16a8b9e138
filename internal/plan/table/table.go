// Package table reads the struct tags that say what each step and each layer source
// needs, and what it leaves behind.
//
// Each tagged field of presets.Step or presets.Layer is one row of this table, so the
// facts stand beside the keys that they describe. The loader, the schema, the live page
// and the packages that build a terrain all read it.
package table

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// A Trait is something that a step or a source needs, or leaves behind.
type Trait string

// What the tag "needs" can list.
const (
	Halo    Trait = "halo"    // the samples around a window
	Global  Trait = "global"  // a part that is solved once for the whole terrain
	Ground  Trait = "ground"  // the heights so far, which only a step's mask has
	File    Trait = "file"    // an imported file
	Program Trait = "program" // code from the Go program that builds the preset
)

// What the tag "leaves" can list.
const (
	Water   Trait = "water"   // rain and lake basins, from which water is found after the last step
	Coast   Trait = "coast"   // a shore, which must stay at sea level when heights are stretched to the elevation
	Metres  Trait = "metres"  // final heights in metres, which are not stretched afterwards
	Lowland Trait = "lowland" // less relief than it was given, so heights are stretched again for later steps
)

// A Row describes a step or a layer source.
type Row struct {
	Name          string
	Needs, Leaves []Trait
}

// Has reports whether the row needs or leaves t.
func (r Row) Has(t Trait) bool { return slices.Contains(r.Needs, t) || slices.Contains(r.Leaves, t) }

// Of returns the row that a field's tags spell out. A key that chooses a layer's
// source gives the row of that source, and any other key a row of its own name.
func Of(field reflect.StructField) Row {
	row := Row{Name: field.Tag.Get("key"), Needs: traits(field, "needs"), Leaves: traits(field, "leaves")}
	if source := field.Tag.Get("source"); source != "" {
		row.Name = source
	}
	return row
}

func traits(field reflect.StructField, tag string) (all []Trait) {
	for name := range strings.FieldsSeq(field.Tag.Get(tag)) {
		all = append(all, Trait(name))
	}
	return all
}

// Step returns the row of a presets.Step or a presets.Feature, and a pointer to its keys.
func Step(step any) (row Row, keys any) {
	for field, value := range reflect.ValueOf(step).Fields() {
		if !value.IsNil() {
			return Of(field), value.Interface()
		}
	}
	return Row{}, nil
}

// Source returns the row of a presets.Layer's source: the one that is set, or else
// the first in the table, which is the default.
func Source(layer any) (row Row) {
	for field, value := range reflect.Indirect(reflect.ValueOf(layer)).Fields() {
		if field.Tag.Get("source") != "" && (row.Name == "" || !value.IsZero()) {
			row = Of(field)
		}
	}
	return row
}

// LayerPath returns the path of the i-th layer's keys.
func LayerPath(i int) string { return fmt.Sprint("layers.", i) }

// StepPath returns the path of the i-th step's keys.
func StepPath(i int, name string) string { return fmt.Sprintf("steps.%d.%s", i, name) }

// FeaturePath returns the path of the i-th feature's keys.
func FeaturePath(i int, kind string) string { return fmt.Sprintf("features.%d.%s", i, kind) }

// MaskPath returns the path of the mask of a layer or a step.
func MaskPath(owner string) string { return owner + ".mask" }
