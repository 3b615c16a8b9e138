package presets

import (
	"reflect"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/base/choices"
)

// A selfDecoder is a type that parses its own YAML, such as a colour or a size.
type selfDecoder interface {
	decode(p place, k key) error
}

// A checker is a type with rules that span several of its keys.
type checker interface {
	check(p place) error
}

// decode stores the node at p in v, within the limits that k sets.
func decode(p place, v reflect.Value, k key) error {
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		return decode(p, v.Elem(), k)
	}
	if err := decodeValue(p, v, k); err != nil {
		return err
	}
	if c, ok := v.Addr().Interface().(checker); ok {
		return c.check(p)
	}
	return nil
}

func decodeValue(p place, v reflect.Value, k key) error {
	if d, ok := v.Addr().Interface().(selfDecoder); ok {
		return d.decode(p, k)
	}
	switch v.Kind() {
	case reflect.Struct:
		return decodeStruct(p, v, "")
	case reflect.Slice:
		return decodeList(p, v, k)
	case reflect.Array:
		return decodePair(p, v, k)
	default:
		return decodeScalar(p, v, k)
	}
}

var digits = regexp.MustCompile(`^\d+%?$`)

// decodeStruct fills a struct's keys from a mapping, or with their defaults.
// For a layer, it leaves out the keys that do not apply to the source.
func decodeStruct(p place, v reflect.Value, source string) error {
	if p.Kind != yaml.MappingNode && !p.empty() {
		return p.want("a set of keys, such as {%s: ...}", keysOf(v.Type())[0].name())
	}
	keys := keysOf(v.Type())
	for i := 0; i < len(p.Content); i += 2 {
		name := p.Content[i]
		at := p.child(name.Value, name)
		k, known := keyNamed(keys, name.Value)
		switch {
		case !known && i > 0 && digits.MatchString(name.Value):
			// In {a: 0,5} the comma ends the value, and 5 becomes a key.
			before := p.child(p.Content[i-2].Value, name)
			return decimalComma(before, p.Content[i-1].Value+","+name.Value)
		case !known && strings.Contains(name.Value, ":"):
			return at.errorf("a space must follow the colon")
		case !known:
			return at.errorf("unknown key; %s", choices.Suggest(name.Value, keyNames(keys)))
		case !k.appliesTo(source):
			return at.errorf("applies to a %s layer, and this is a %s layer",
				strings.ReplaceAll(k.Tag.Get("for"), ",", " or "), source)
		}
	}
	for _, k := range keys {
		value, given := p.lookup(k.name())
		switch {
		case given:
		case k.Tag.Get("required") != "":
			return p.errorf("`%s` is missing", k.name())
		case k.Tag.Get("default") == "" || !k.appliesTo(source):
			continue
		default:
			value = p.child(k.name(), k.defaultNode())
		}
		if err := decode(value, v.FieldByIndex(k.Index), k); err != nil {
			return err
		}
	}
	return nil
}

// defaultNode parses the key's default, or returns nil if it has none.
func (k key) defaultNode() *yaml.Node {
	var document yaml.Node
	if yaml.Unmarshal([]byte(k.Tag.Get("default")), &document) != nil || len(document.Content) == 0 {
		return nil
	}
	return withoutLines(document.Content[0])
}

func decodeList(p place, v reflect.Value, k key) error {
	if p.Kind != yaml.SequenceNode && !p.empty() {
		if v.Type().Elem() != reflect.TypeFor[Color]() && v.Type() != reflect.TypeFor[Files]() {
			return p.want("a list: start each item with `- `, or put them in [ ]")
		}
		p.Node = &yaml.Node{Kind: yaml.SequenceNode, Line: p.Line, Content: []*yaml.Node{p.Node}}
	}
	if lo, hi := k.limits("items"); float64(len(p.Content)) < lo || float64(len(p.Content)) > hi {
		return p.want("a list of %s to %s items", number(lo), number(hi))
	}
	v.Set(reflect.MakeSlice(v.Type(), len(p.Content), len(p.Content)))
	return decodeItems(p, v, k)
}

func decodePair(p place, v reflect.Value, k key) error {
	if p.Kind == yaml.SequenceNode && len(p.Content) == 2 {
		return decodeItems(p, v, k)
	}
	if v.Type() == reflect.TypeFor[Point]() && k.Tag.Get("unit") == "m" && len(p.Content) == 3 {
		return p.want("two numbers, [east, south], with no height, and with a point for decimals")
	}
	for i := 1; p.Kind == yaml.SequenceNode && i < len(p.Content); i++ {
		a, b := p.Content[i-1], p.Content[i]
		if a.Line == b.Line && a.Column+len(a.Value)+1 == b.Column && digits.MatchString(b.Value) {
			return decimalComma(p, a.Value+","+b.Value)
		}
	}
	return p.want("two numbers, such as [0, 1]")
}

func decodeItems(p place, v reflect.Value, k key) error {
	for i := range p.Content {
		if err := decode(p.item(i), v.Index(i), k); err != nil {
			return err
		}
	}
	return nil
}
