package presets

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"

	"github.com/invopop/jsonschema"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/palette"
)

// Schema returns the JSON Schema of a preset. The loader also takes some looser
// spellings, such as any letter case.
//
// Keywords that begin with x- are hints for forms: x-unit, x-auto (the default
// in words), x-slider (a practical range), x-for (the kinds of layer that a key
// applies to), x-form (the type's name, where it has a form of its own), x-source
// (the kind of layer that a key chooses), and x-needs and x-leaves (what a step or
// a source needs and leaves, with spaces between).
func Schema() []byte {
	defs := definitions{}
	root := defs.object(reflect.TypeFor[Preset]())
	root.Version, root.Title, root.Definitions = jsonschema.Version, "terrain preset", jsonschema.Definitions(defs)
	text, _ := json.MarshalIndent(root, "", "  ") // it holds only plain values
	return append(text, '\n')
}

type definitions jsonschema.Definitions

const colorPattern = "^#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$"

// of returns the schema of a value within the limits that k sets.
func (d definitions) of(t reflect.Type, k key) *jsonschema.Schema {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	text := func(pattern string) *jsonschema.Schema { return &jsonschema.Schema{Type: "string", Pattern: pattern} }
	form := func(forms ...*jsonschema.Schema) *jsonschema.Schema {
		return &jsonschema.Schema{AnyOf: forms, Extras: map[string]any{"x-form": strings.ToLower(t.Name())}}
	}
	switch t {
	case reflect.TypeFor[Seed]():
		return form(&jsonschema.Schema{Type: "integer"}, text(`^(-?[0-9]+|0x[0-9a-fA-F]+)$`))
	case reflect.TypeFor[Size]():
		return form(d.of(t.Elem(), k), d.plain(t, k), text(`^[0-9]+x[0-9]+$`))
	case reflect.TypeFor[Tolerance]():
		return form(&jsonschema.Schema{Type: "number", Minimum: "0"}, text(`^[0-9.eE+-]+ ?%?$`))
	case reflect.TypeFor[Color]():
		return form(text(colorPattern))
	case reflect.TypeFor[[]Color]():
		return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{d.plain(t, k), text(colorPattern)}}
	case reflect.TypeFor[Files]():
		return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{d.plain(t, k), text(".")}}
	case reflect.TypeFor[Stop]():
		return form(text(colorPattern), d.plain(t, k))
	case reflect.TypeFor[Palette]():
		stops := keysOf(t)[0]
		return form(oneOf(choices.WithReversed(palette.Names())), text(colorPattern), d.of(stops.Type, stops), d.plain(t, k))
	case reflect.TypeFor[Material]():
		return form(oneOf(material.Names()), d.plain(t, k))
	case reflect.TypeFor[Step]():
		return form(oneOf(keyNames(keysOf(t))), d.plain(t, k))
	}
	return d.plain(t, k)
}

func (d definitions) plain(t reflect.Type, k key) *jsonschema.Schema {
	switch t.Kind() {
	case reflect.Struct:
		if d[t.Name()] == nil {
			d[t.Name()] = &jsonschema.Schema{} // a layer's mask is a layer
			d[t.Name()] = d.object(t)
		}
		return &jsonschema.Schema{Ref: "#/$defs/" + t.Name()}
	case reflect.Slice, reflect.Array:
		lo, hi := k.limits("items")
		if t.Kind() == reflect.Array {
			lo, hi = float64(t.Len()), float64(t.Len())
		}
		return &jsonschema.Schema{Type: "array", Items: d.of(t.Elem(), k), MinItems: new(uint64(lo)), MaxItems: new(uint64(hi))}
	case reflect.Bool:
		return &jsonschema.Schema{Type: "boolean"}
	case reflect.String:
		return oneOf(k.choices())
	}
	lo, hi := k.limits("range")
	s := &jsonschema.Schema{Type: "number", Minimum: json.Number(number(lo)), Maximum: json.Number(number(hi))}
	if t.Kind() == reflect.Int {
		s.Type = "integer"
	}
	return s
}

// oneOrList returns the schema of a value that may also be a list of such values.
func oneOrList(one *jsonschema.Schema, most uint64) *jsonschema.Schema {
	list := &jsonschema.Schema{Type: "array", Items: one, MinItems: new(uint64(1)), MaxItems: &most}
	return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{one, list}}
}

// oneOf returns the schema of text, which is free if there are no choices.
func oneOf(choices []string) *jsonschema.Schema {
	s := &jsonschema.Schema{Type: "string"}
	for _, choice := range choices {
		s.Enum = append(s.Enum, choice)
	}
	return s
}

func (d definitions) object(t reflect.Type) *jsonschema.Schema {
	s := &jsonschema.Schema{Type: "object", Properties: jsonschema.NewProperties(), AdditionalProperties: jsonschema.FalseSchema}
	if t == reflect.TypeFor[Step]() || t == reflect.TypeFor[Feature]() {
		s.MinProperties, s.MaxProperties = new(uint64(1)), new(uint64(1))
	}
	for _, k := range keysOf(t) {
		property := d.of(k.Type, k)
		if t == reflect.TypeFor[Layer]() && k.name() == "file" {
			property = oneOrList(property, maxJoined)
		}
		property.Description = k.Tag.Get("doc")
		if node := k.defaultNode(); node != nil {
			_ = node.Decode(&property.Default) // the tags are tested
		}
		if property.Extras == nil {
			property.Extras = map[string]any{}
		}
		for _, tag := range []string{"unit", "auto", "for", "source", "needs", "leaves"} {
			if value := k.Tag.Get(tag); value != "" {
				property.Extras["x-"+tag] = value
			}
		}
		if lo, hi := k.limits("ui"); !math.IsInf(lo, 0) {
			property.Extras["x-slider"] = []float64{lo, hi}
		}
		if k.Tag.Get("required") != "" {
			s.Required = append(s.Required, k.name())
		}
		s.Properties.Set(k.name(), property)
	}
	return s
}
