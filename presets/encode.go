package presets

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MarshalJSON writes the preset with its defaults spelled out. The result is
// itself a preset that [Parse] reads.
func (p Preset) MarshalJSON() ([]byte, error) {
	var out encoder
	err := out.encode(reflect.ValueOf(p), 0)
	return out.Bytes(), err
}

// UnmarshalJSON reads what MarshalJSON wrote, such as the preset in a manifest.
func (p *Preset) UnmarshalJSON(data []byte) error {
	parsed, err := parse(data, nil)
	if err == nil {
		*p = *parsed
	}
	return err
}

// An encoder writes JSON that is also YAML.
type encoder struct {
	bytes.Buffer
	// terse leaves out the keys whose values are the defaults.
	terse bool
}

func (out *encoder) encode(v reflect.Value, depth int) error {
	if depth > maxDepth {
		return &Error{Message: fmt.Sprintf("the preset is nested more than %d levels deep", maxDepth)}
	}
	v = reflect.Indirect(v)
	value := v.Interface()
	switch t := value.(type) {
	case fmt.Stringer:
		value = t.String()
	case float64:
		if math.IsNaN(t) || math.IsInf(t, 0) {
			value = fmt.Sprint(t) // JSON has no such number; as text, the loader refuses it and names the key
		}
	case Seed:
		if t > 1<<53 {
			value = strconv.FormatUint(uint64(t), 10) // JSON readers would round it
		}
	case Material:
		if t.Name != "" && t.Color != "" {
			return &Error{Message: fmt.Sprintf("a material has both the name %s and pictures; clear one of them", t.Name)}
		} else if t.Name != "" {
			value = t.Name
		}
	case Palette:
		if t.Name != "" && len(t.Stops) > 0 {
			return &Error{Message: fmt.Sprintf("a palette has both the name %s and stops; clear one of them", t.Name)}
		} else if t.Name != "" {
			value = t.Name
		}
	}
	switch reflect.TypeOf(value).Kind() {
	case reflect.Struct:
		return out.encodeStruct(v, depth)
	case reflect.Slice, reflect.Array:
		out.WriteByte('[')
		for i := range v.Len() {
			if i > 0 {
				out.WriteByte(',')
			}
			if err := out.encode(v.Index(i), depth+1); err != nil {
				return err
			}
		}
		return out.WriteByte(']')
	default:
		text, err := json.Marshal(value)
		out.WriteString(escapeInvisible(string(text)))
		return err
	}
}

func (out *encoder) encodeStruct(v reflect.Value, depth int) error {
	layer, isLayer := v.Interface().(Layer)
	out.WriteByte('{')
	separator := ""
	for _, k := range keysOf(v.Type()) {
		field := v.FieldByIndex(k.Index)
		if isLayer && (!k.appliesTo(layer.source()) || len(layer.Bands) > 0 && slices.Contains(replacedByBands, k.name())) {
			continue
		}
		if field.IsZero() && !k.zeroIsAValue() || out.terse && k.isDefault(field) {
			continue
		}
		if isLayer && k.name() == "file" && len(layer.Joined) > 0 {
			field = reflect.ValueOf(layer.Files())
		}
		fmt.Fprintf(out, "%s%q: ", separator, k.name())
		separator = ","
		if err := out.encode(field, depth+1); err != nil {
			return err
		}
	}
	return out.WriteByte('}')
}

// zeroIsAValue reports whether the key's Go zero value is a valid setting. If it
// is not, as with 0 octaves, a zero field means "use the default".
func (k key) zeroIsAValue() bool {
	switch k.Type.Kind() {
	case reflect.Bool, reflect.Uint64:
		return true
	case reflect.Int, reflect.Float64:
		lo, _ := k.limits("range")
		return lo <= 0
	default:
		return k.Type == reflect.TypeFor[Color]() || k.Type == reflect.TypeFor[Point]()
	}
}

func (k key) isDefault(v reflect.Value) bool {
	byDefault, node := reflect.New(k.Type).Elem(), k.defaultNode()
	return node != nil && decode(place{Node: node}, byDefault, k) == nil && reflect.DeepEqual(byDefault.Interface(), v.Interface())
}

// escapeInvisible escapes the unprintable characters in a quoted string, which YAML forbids or asText would remove.
func escapeInvisible(quoted string) string {
	var out strings.Builder
	for _, r := range quoted {
		if r <= 0xffff && !unicode.IsPrint(r) {
			fmt.Fprintf(&out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
