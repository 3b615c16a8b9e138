package presets_test

// This file is frozen. It holds what release 75b3009 offered to the authors of presets.

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/presets"
)

// The types that Default gained.
var _ = []any{
	presets.Default[presets.Glacier], presets.Default[presets.Coast], presets.Default[presets.Detail],
	presets.Default[presets.Custom], presets.Default[presets.Pad], presets.Default[presets.Road],
	presets.Default[presets.River], presets.Default[presets.Lake], presets.Default[presets.Stamp],
}

func TestReleasedPresetsRemain(t *testing.T) {
	const released = "alpine badlands canyon clouds continent dunes fire fjord fog hills island marble mesa moon " +
		"sunset valley volcano"
	for name := range strings.FieldsSeq(released) {
		if !slices.Contains(presets.Names(), name) {
			t.Errorf("the built-in preset %s is gone", name)
		}
	}
}

// Another test holds the schema to the loader, so this one holds the loader to the release.
func TestEveryReleasedKeyStillTakesItsValues(t *testing.T) {
	var old, now schemaNode
	fixture.OK(t, json.Unmarshal(fixture.Must(os.ReadFile("testdata/schema-75b3009.json")), &old))
	fixture.OK(t, json.Unmarshal(presets.Schema(), &now))
	losses := lostValues("Preset", &old, &now)
	for name, definition := range old.Defs {
		losses = append(losses, lostValues(name, definition, now.Defs[name])...)
	}
	for _, loss := range losses {
		t.Error(loss)
	}
}

// A schemaNode is the part of a JSON Schema that says which values are allowed.
type schemaNode struct {
	Ref                                  string                 `json:"$ref"`
	Defs                                 map[string]*schemaNode `json:"$defs"`
	Type                                 string
	Properties                           map[string]*schemaNode
	Items                                *schemaNode
	AnyOf                                []*schemaNode
	Enum                                 []any
	Required                             []string
	Minimum, Maximum, MinItems, MaxItems *float64
}

// lostValues describes what the old schema allowed at a path and the new one does not. Patterns are not compared.
func lostValues(path string, old, now *schemaNode) (losses []string) {
	lose := func(format string, args ...any) { losses = append(losses, path+" "+fmt.Sprintf(format, args...)) }
	switch {
	case now == nil:
		lose("is gone")
		return losses
	case old.AnyOf != nil:
		for _, form := range old.AnyOf {
			losses = append(losses, lostValues(path, form, now)...)
		}
		return losses
	case now.AnyOf != nil:
		for _, form := range now.AnyOf {
			lost := lostValues(path, old, form)
			if lost == nil {
				return nil
			}
			losses = append(losses, lost...)
		}
		return losses
	case old.Type != now.Type && (old.Type != "integer" || now.Type != "number") || old.Ref != now.Ref:
		lose("was %s, and is %s", old.Type+old.Ref, now.Type+now.Ref)
		return losses
	}
	raised := func(old, now *float64) bool { return now != nil && (old == nil || *now > *old) }
	lowered := func(old, now *float64) bool { return now != nil && (old == nil || *now < *old) }
	if raised(old.Minimum, now.Minimum) || lowered(old.Maximum, now.Maximum) {
		lose("has a narrower range")
	}
	if raised(old.MinItems, now.MinItems) || lowered(old.MaxItems, now.MaxItems) {
		lose("has tighter limits on its length")
	}
	if old.Enum == nil && now.Enum != nil {
		lose("takes only %v", now.Enum)
	}
	for _, choice := range old.Enum {
		if now.Enum != nil && !slices.Contains(now.Enum, choice) {
			lose("no longer takes %v", choice)
		}
	}
	for _, key := range now.Required {
		if !slices.Contains(old.Required, key) {
			lose("requires %s", key)
		}
	}
	for key, value := range old.Properties {
		losses = append(losses, lostValues(path+"."+key, value, now.Properties[key])...)
	}
	if old.Items != nil {
		losses = append(losses, lostValues(path+"[]", old.Items, now.Items)...)
	}
	return losses
}
