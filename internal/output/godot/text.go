package godot

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A scene is a file in the text format that Godot has for scenes and settings.
type scene struct{ bytes.Buffer }

// code is a value that is written as it stands. It must never hold text from a preset.
type code string

func newScene() *scene {
	s := new(scene)
	s.WriteString("[gd_scene format=3]\n")
	return s
}

// section starts a section, whose heading must hold no text from a preset.
func (s *scene) section(heading code) { fmt.Fprintf(s, "\n[%s]\n", heading) }

// node starts a node. The root's parent is empty, and its children's is ".".
func (s *scene) node(name, class, parent string) {
	fmt.Fprintf(s, "\n[node name=%s type=%s", quote(name), quote(class))
	if parent != "" {
		fmt.Fprintf(s, " parent=%s", quote(parent))
	}
	s.WriteString("]\n")
}

func (s *scene) set(property string, value any) {
	fmt.Fprintf(s, "%s = %s\n", property, literal(value))
}

func literal(value any) code {
	switch v := value.(type) {
	case string:
		return quote(v)
	case float64:
		return literal(float32(v))
	case float32: // without a point it would be an integer
		text := strconv.FormatFloat(float64(v+0), 'f', -1, 32)
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return code(text)
	case vec2:
		return construct("Vector2", v[:])
	case vec3:
		return construct("Vector3", v[:])
	case rgba:
		return construct("Color", v[:])
	case []float32:
		return construct("PackedFloat32Array", v)
	case []vec3:
		var all []float32
		for _, p := range v {
			all = append(all, p[:]...)
		}
		return construct("PackedVector3Array", all)
	default: // code, bool or int
		return code(fmt.Sprint(v))
	}
}

func construct(class string, values []float32) code {
	text := []byte(class + "(")
	for i, v := range values {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = strconv.AppendFloat(text, float64(v+0), 'f', -1, 32)
	}
	return code(append(text, ')'))
}

// quote returns a string literal that stays on one line. Godot's strings cannot hold a NUL.
func quote(text string) code {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r == 0:
			b.WriteRune(unicode.ReplacementChar)
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return code(`"` + b.String() + `"`)
}

// siblings gives the children of one node names that Godot allows, and that differ.
type siblings map[string]bool

// name returns the wanted name with _ for what a node's path could not hold, or else the fallback.
func (taken siblings) name(wanted, fallback string) string {
	plain := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`.:@/"%\`, r) || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, strings.TrimSpace(wanted))
	if plain == "" {
		plain = fallback
	}
	name := plain
	for n := 2; taken[name]; n++ {
		name = fmt.Sprint(plain, "_", n)
	}
	taken[name] = true
	return name
}
