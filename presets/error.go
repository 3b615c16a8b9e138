package presets

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// An Error is a fault in a preset.
type Error struct {
	File    string
	Line    int    // from 1; 0 if the value came from an override or from Go code
	Key     string // a path such as layers.0.octaves; empty for a fault of syntax
	Message string
}

func (e *Error) Error() string {
	var parts []string
	switch {
	case e.Line > 0 && e.File == "":
		parts = append(parts, fmt.Sprint("line ", e.Line))
	case e.Line > 0:
		parts = append(parts, fmt.Sprintf("%s:%d", e.File, e.Line))
	case e.File != "":
		parts = append(parts, e.File)
	}
	if e.Key != "" {
		parts = append(parts, e.Key)
	}
	return strings.Join(append(parts, e.Message), ": ")
}

// Errorf returns an [*Error] about the key at a path such as layers.0.file, for
// a fault that shows only when the preset is used.
func (p *Preset) Errorf(path, format string, args ...any) error {
	e := &Error{File: cmp.Or(p.Path, p.Name), Key: path, Message: fmt.Sprintf(format, args...)}
	at, found := place{Node: p.document}, p.document != nil
	for name := range strings.SplitSeq(path, ".") {
		if !found {
			break
		}
		if i, err := strconv.Atoi(name); err == nil && at.Kind == yaml.SequenceNode && i >= 0 && i < len(at.Content) {
			at = at.item(i)
		} else if at, found = at.lookup(name); !found {
			break
		}
		e.Line = at.Line
	}
	return e
}

// A place is a node of the document and the path that leads to it.
type place struct {
	*yaml.Node
	path string
}

func (p place) child(name any, n *yaml.Node) place {
	return place{n, strings.TrimPrefix(fmt.Sprintf("%s.%v", p.path, name), ".")}
}

// item returns the i-th item of a list.
func (p place) item(i int) place { return p.child(i, p.Content[i]) }

// lookup returns the value of a mapping's key.
func (p place) lookup(name string) (place, bool) {
	for i := 0; p.Kind == yaml.MappingNode && i < len(p.Content); i += 2 {
		if p.Content[i].Value == name {
			return p.child(name, p.Content[i+1]), true
		}
	}
	return p, false
}

// at returns the value of a key, or the mapping itself if the key is absent, so that an error always has a line.
func (p place) at(name string) place {
	value, _ := p.lookup(name)
	return value
}

func (p place) empty() bool { return p.Kind == yaml.ScalarNode && p.ShortTag() == "!!null" }

func (p place) errorf(format string, args ...any) error {
	return &Error{Line: p.Line, Key: p.path, Message: fmt.Sprintf(format, args...)}
}

// want reports that the value is not of the kind described.
func (p place) want(format string, args ...any) error {
	found := fmt.Sprintf("%.60q", p.Value)
	switch {
	case p.empty():
		found = "nothing"
	case p.Kind == yaml.MappingNode:
		found = "a set of keys"
	case p.Kind == yaml.SequenceNode:
		found = fmt.Sprintf("a list of %d", len(p.Content))
	}
	return p.errorf("found %s, want %s", found, fmt.Sprintf(format, args...))
}
