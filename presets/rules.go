package presets

import (
	"cmp"
	"reflect"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/palette"
)

// This file holds the short forms, and the rules that span several keys.

// maxGlobalSteps bounds the steps that simulate the whole terrain at once. Each of them
// evaluates all the earlier steps at several resolutions, so their costs multiply.
const maxGlobalSteps = 4

func (s *Preset) decode(p place, _ key) error {
	// A newer format would otherwise be reported as unknown keys.
	if version, ok := p.lookup("version"); ok {
		if n, err := ParseSeed(version.Value); err == nil && int64(n) > Version {
			return version.errorf("found %d, but this release reads presets up to version %d; upgrade terrain", n, Version)
		}
	}
	return decodeStruct(p, reflect.ValueOf(s).Elem(), "")
}

func (s *Preset) check(p place) error {
	if r := s.HeightRange; r != nil && float32(r[0]) == float32(r[1]) {
		return p.at("height_range").want("two different heights")
	}
	global := 0
	for i, step := range s.Steps {
		if row, _ := table.Step(step); row.Has(table.Global) {
			global++
		}
		if global > maxGlobalSteps {
			return p.at("steps").item(i).errorf("a preset may have %d %s steps at most", maxGlobalSteps, globalSteps())
		}
	}
	return checkFeatureNames(p.at("features"), s.Features)
}

// globalSteps lists the steps that simulate the whole terrain for a message, as in "a, b and c".
func globalSteps() string {
	var all []string
	for _, k := range keysOf(reflect.TypeFor[Step]()) {
		if k.row().Has(table.Global) {
			all = append(all, k.name())
		}
	}
	last := len(all) - 1
	return strings.Join(all[:last], ", ") + " and " + all[last]
}

func (l *Layer) decode(p place, _ key) error {
	v := reflect.ValueOf(l).Elem()
	keys, source, chosenBy := keysOf(v.Type()), new(Layer).source(), ""
	for i := 0; p.Kind == yaml.MappingNode && i < len(p.Content); i += 2 {
		name := p.Content[i].Value
		k, _ := keyNamed(keys, name)
		row, value := k.row(), p.at(name)
		switch {
		case k.Tag.Get("source") == "":
			continue
		case chosenBy != "" && row.Name != source:
			return value.errorf("a layer has one source, and this one has `%s` already; put the other in its `mask`", chosenBy)
		case row.Has(table.Ground) && !strings.HasPrefix(p.path, "steps."):
			return value.errorf("only the mask of a step can select by %s, because layers come before any ground", name)
		case value.empty() || value.Kind == yaml.ScalarNode && value.Value == "":
			return value.want("a value")
		}
		source, chosenBy = row.Name, name
	}
	p, err := l.takeJoined(p)
	if err != nil {
		return err
	}
	return decodeStruct(p, v, source)
}

func (l *Layer) check(p place) error {
	if len(l.Bands) > 0 {
		for _, name := range replacedByBands {
			if value, given := p.lookup(name); given {
				return value.errorf("has no effect beside `bands`; remove one of them")
			}
		}
	}
	if l.Amplitude != nil {
		switch at := p.at("amplitude"); {
		case p.path == table.LayerPath(0) || strings.HasSuffix(p.path, table.MaskPath("")):
			return at.errorf("adds to the layers above, and the first layer and masks have none")
		case l.Blend != heightmap.Add && l.Blend != heightmap.Subtract:
			return at.errorf("is metres to add or subtract, and this layer's blend is %s", l.Blend)
		}
	}
	return cmp.Or(checkLine(p.at("path"), l.Path), checkArea(p.at("area"), l.Area), checkCurve(p.at("curve"), l.Curve))
}

var replacedByBands = []string{"scale", "octaves", "persistence", "lacunarity"}

func (c *Curve) check(p place) error { return checkCurve(p.at("points"), c.Points) }

func checkCurve(p place, points []Point) error {
	if len(points) == 1 {
		return p.want("at least two [from, to] points")
	}
	for i := 1; i < len(points); i++ {
		if points[i][0] <= points[i-1][0] {
			return p.item(i).errorf("found %g after %g; list the points from left to right", points[i][0], points[i-1][0])
		}
	}
	return nil
}

func (m *Mesh) check(p place) error {
	if m.MaxTriangles == 1 {
		return p.at("max_triangles").want("at least 2, or 0 for no limit")
	}
	return nil
}

func (c *Clamp) check(p place) error {
	if c.Min != nil && c.Max != nil && *c.Min > *c.Max {
		return p.at("max").errorf("found %g, which is below min, %g", *c.Max, *c.Min)
	}
	return nil
}

func (s *Span) check(p place) error {
	if s[0] > s[1] {
		return p.errorf("found [%g, %g], want the lower value first", s[0], s[1])
	}
	return nil
}

// decode also takes a bare name, as in "- erode".
func (s *Step) decode(p place, _ key) error {
	v := reflect.ValueOf(s).Elem()
	if p.Kind == yaml.ScalarNode && !p.empty() {
		p.Node = mappingOf(p.Node, &yaml.Node{Kind: yaml.MappingNode, Line: p.Line})
	}
	return decodeOneOf(p, v, "step")
}

// decodeOneOf fills a struct of which exactly one key is to be given.
func decodeOneOf(p place, v reflect.Value, noun string) error {
	kinds := keyNames(keysOf(v.Type()))
	switch {
	case p.Kind != yaml.MappingNode || len(p.Content) == 0:
		return p.want("a %s; %s", noun, choices.Suggest("", kinds))
	case len(p.Content) > 2:
		first, second := p.Content[0], p.Content[2]
		return place{second, p.path}.errorf("found `%s` beside `%s`; indent a %s's keys under it, "+
			"and start each %[3]s with `- `", second.Value, first.Value, noun)
	}
	p.Content[0].Value = strings.ToLower(p.Content[0].Value)
	return decodeStruct(p, v, "")
}

// decode takes a name, a list of stops or the full form.
func (s *Palette) decode(p place, _ key) (err error) {
	switch p.Kind {
	case yaml.ScalarNode:
		if _, isColor := parseColor(p.Value); !isColor {
			name, reversed := strings.CutSuffix(strings.ToLower(strings.TrimSpace(p.Value)), "_r")
			plain := *p.Node
			plain.Value = name
			if s.Name, err = decodeText(place{&plain, p.path}, palette.Names()); reversed {
				s.Name += "_r"
			}
			return err
		}
		p.Node = &yaml.Node{Kind: yaml.SequenceNode, Line: p.Line, Content: []*yaml.Node{p.Node}}
		fallthrough
	case yaml.SequenceNode:
		p.Node = mappingOf(scalar("stops"), p.Node)
	}
	return decodeStruct(p, reflect.ValueOf(s).Elem(), "")
}

func (s *Palette) check(p place) error {
	if s.Name == "" && len(s.Stops) == 0 {
		return p.errorf("`stops` is missing")
	}
	for i := 1; i < len(s.Stops); i++ {
		before, at := s.Stops[i-1].At, s.Stops[i].At
		switch {
		case (before == nil) != (at == nil):
			return p.at("stops").item(i).errorf("give `at` for every stop, or for none")
		case at != nil && *at < *before:
			return p.at("stops").item(i).errorf("found %g after %g; list the stops from low to high", *at, *before)
		}
	}
	return nil
}

func (s *Stop) decode(p place, k key) error {
	if p.Kind == yaml.ScalarNode {
		return s.Color.decode(p, k)
	}
	return decodeStruct(p, reflect.ValueOf(s).Elem(), "")
}
