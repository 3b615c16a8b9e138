package presets

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	invopop "github.com/invopop/jsonschema"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/base/fixture"
)

const everyKey = "testdata/every-key.yaml" // frozen

// samples are that file, and those with the keys that were added since.
func samples() []string {
	return append(fixture.Must(filepath.Glob("testdata/later-keys/*.yaml")), everyKey)
}

func TestSchemaAgreesWithTheLoader(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	fixture.OK(t, compiler.AddResource("preset.json", fixture.Must(jsonschema.UnmarshalJSON(bytes.NewReader(Schema())))))
	schema := fixture.Must(compiler.Compile("preset.json"))
	texts := []string{
		"size: 9x5", "size: 1", "seed: '0xff'", "seed: 1.5", "steps: [erode]", "steps: [rain]", "steps: [{erode: {}, blur: {}}]", "layers: []", "layers: [{octaves: 33}]",
		"layers: [{mask: {mask: {nose: value}}}]", "palette: gray_r", "palette: grey", `palette: ["#000", "#fff"]`, `palette: {stops: [{at: 0}]}`,
		"mesh: {max_error: 1%}", "mesh: {max_error: -1}", `texture: {background: "#fff"}`, "elevation: [1]", "version: 2",
	}
	for _, name := range append(Names(), samples()...) {
		text, _, _ := Source(name)
		texts = append(texts, string(text), resolved(t, string(text)))
	}
	for _, text := range texts {
		var value any
		fixture.OK(t, yaml.Unmarshal([]byte(text), &value))
		bySchema := schema.Validate(fixture.Must(jsonschema.UnmarshalJSON(bytes.NewReader(fixture.Must(json.Marshal(value))))))
		if _, byLoader := Parse([]byte(text), "p.yaml"); (bySchema == nil) != (byLoader == nil) {
			t.Errorf("%.80s:\nschema: %v\nloader: %v", text, bySchema, byLoader)
		}
	}
}

func TestTheSamplePresetsUseEveryKey(t *testing.T) {
	unused := map[string]bool{}
	var schema invopop.Schema
	fixture.OK(t, json.Unmarshal(Schema(), &schema))
	schema.Definitions["Preset"] = &schema
	for name, definition := range schema.Definitions {
		for pair := definition.Properties.Oldest(); pair != nil; pair = pair.Next() {
			unused[name+"."+pair.Key] = true
		}
	}
	var visit func(n *yaml.Node, of reflect.Type)
	visit = func(n *yaml.Node, of reflect.Type) {
		for of.Kind() == reflect.Pointer {
			of = of.Elem()
		}
		for _, item := range n.Content {
			if of.Kind() == reflect.Slice {
				visit(item, of.Elem())
			}
		}
		if n.Kind == yaml.MappingNode {
			for _, k := range keysOf(of) {
				if value, given := (place{Node: n}).lookup(k.name()); given {
					delete(unused, of.Name()+"."+k.name())
					visit(value.Node, k.Type)
				}
			}
		}
	}
	total := len(unused)
	for _, path := range samples() {
		visit(fixture.Must(Load(path)).document, reflect.TypeFor[Preset]())
	}
	if len(unused) > 0 || total < 100 {
		t.Errorf("of %d keys, they lack %v", total, slices.Sorted(maps.Keys(unused)))
	}
}

func TestYAMLInTheManualLoads(t *testing.T) {
	blocks := 0
	for _, page := range append(fixture.Must(filepath.Glob("../docs/*.md")), "../README.md") {
		for _, block := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllSubmatch(fixture.Must(os.ReadFile(page)), -1) {
			if _, err := Parse(block[1], page); err != nil {
				t.Errorf("%v\n%s", err, block[1])
			}
			blocks++
		}
	}
	if blocks == 0 {
		t.Error("found no YAML")
	}
}

func TestKeyReferenceFollowsTheSchema(t *testing.T) {
	const page = "../docs/keys.md"
	var schema invopop.Schema
	var hints struct {
		Properties map[string]map[string]any
		Defs       map[string]struct{ Properties map[string]map[string]any } `json:"$defs"`
	}
	fixture.OK(t, json.Unmarshal(Schema(), &schema))
	fixture.OK(t, json.Unmarshal(Schema(), &hints))

	out := "# Preset keys\n\nEvery key, with its default. Lengths are metres and angles are degrees. [Presets](presets.md) explains how they work together.\n\n" +
		"<!-- Generated from the schema by: go test ./presets -update -->\n"
	for todo, done := []string{"Preset"}, map[string]bool{}; len(todo) > 0; todo = todo[1:] {
		name, object, extras := todo[0], &schema, hints.Properties
		if name != "Preset" {
			object, extras = schema.Definitions[name], hints.Defs[name].Properties
		}
		out += fmt.Sprintf("\n## %s\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n", name)
		var nested []string
		for pair := object.Properties.Oldest(); pair != nil; pair = pair.Next() {
			hint := extras[pair.Key]
			values := describe(pair.Value, hint["x-form"], func(definition string) {
				if !done[definition] {
					done[definition], nested = true, append(nested, definition)
				}
			})
			usual, meaning := "", pair.Value.Description
			if d := pair.Value.Default; d != nil {
				usual = "`" + strings.NewReplacer(`"`, "", ",", ", ", ":", ": ").Replace(string(fixture.Must(json.Marshal(d)))) + "`"
			} else if auto, ok := hint["x-auto"].(string); ok {
				usual = auto
			}
			if sources, ok := hint["x-for"].(string); ok && !strings.Contains(meaning, "Only") {
				meaning = "*" + strings.ReplaceAll(sources, ",", ", ") + ":* " + meaning
			}
			out += fmt.Sprintf("| `%s` | %s | %s | %s |\n", pair.Key, values, usual, meaning)
		}
		todo = slices.Insert(todo, 1, nested...)
	}
	if *fixture.Update {
		fixture.OK(t, os.WriteFile(page, []byte(out), 0o666))
	}
	if string(fixture.Must(os.ReadFile(page))) != out {
		t.Errorf("%s is out of date; run go test ./presets -update", page)
	}
}

func describe(s *invopop.Schema, form any, refers func(string)) string {
	if words, ok := map[any]string{"seed": "any 64-bit integer", "size": "N, WxH or [W, H]", "tolerance": "metres, or N%", "color": "a colour"}[form]; ok {
		return words
	}
	switch {
	case s.Ref != "":
		name := filepath.Base(s.Ref)
		refers(name)
		return fmt.Sprintf("[%s](#%s)", name, strings.ToLower(name))
	case len(s.AnyOf) > 0:
		i := slices.IndexFunc(s.AnyOf, func(s *invopop.Schema) bool { return s.Ref != "" })
		if i < 0 { // one value, or a list of them
			if s.AnyOf[1].Pattern == colorPattern {
				return "colours"
			}
			return describe(s.AnyOf[1], nil, refers)
		}
		return describe(s.AnyOf[i], nil, refers)
	case s.Type == "array" && *s.MaxItems == 2:
		return "two of " + describe(s.Items, nil, refers)
	case s.Type == "array" && *s.MinItems == *s.MaxItems:
		return fmt.Sprintf("%d × %s", *s.MaxItems, describe(s.Items, nil, refers))
	case s.Type == "array" && *s.MinItems > 1:
		return fmt.Sprintf("%d to %d × %s", *s.MinItems, *s.MaxItems, describe(s.Items, nil, refers))
	case s.Type == "array":
		return fmt.Sprintf("up to %d × %s", *s.MaxItems, describe(s.Items, nil, refers))
	case s.Enum != nil:
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Enum), "[]"), " ", ", ")
	case s.Minimum != "":
		return fmt.Sprintf("%s to %s", s.Minimum, s.Maximum)
	}
	return map[string]string{"boolean": "true, false", "string": "text"}[s.Type]
}
