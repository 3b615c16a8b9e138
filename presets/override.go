package presets

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// override applies "path.to.key=value" to a document.
func override(root *yaml.Node, setting string) error {
	path, text, ok := strings.Cut(setting, "=")
	path = strings.TrimSpace(path)
	names := strings.Split(path, ".")
	if !ok || slices.Contains(names, "") || len(names) > maxDepth {
		return &Error{Message: "found " + strconv.Quote(setting) + ", want path.to.key=value"}
	}
	value, err := overrideValue(strings.TrimSpace(text))
	if err != nil {
		return &Error{Key: path, Message: err.Error()}
	}
	p := place{Node: root}
	for _, name := range names {
		if p, err = descend(p, name); err != nil {
			return err
		}
	}
	*p.Node = *value
	return nil
}

// overrideValue parses lists, mappings and quoted text as YAML. Anything else is taken
// literally, so that a colour or a description needs no quotes.
func overrideValue(text string) (*yaml.Node, error) {
	if text == "" || !strings.ContainsAny(text[:1], `[{"'`) {
		return scalar(text), nil
	}
	value, err := parseDocument(text)
	if e, ok := err.(*Error); ok { //nolint:errorlint // parseDocument does not wrap
		return nil, &Error{Message: e.Message}
	}
	return withoutLines(value), err
}

// descend returns the child of p that has the given name or index, adding it if
// it is missing.
func descend(p place, name string) (place, error) {
	index, err := strconv.Atoi(name)
	isIndex := err == nil
	switch {
	case p.Kind == yaml.ScalarNode && !p.empty() && strings.HasPrefix(p.path, "steps.") && strings.Count(p.path, ".") == 1:
		*p.Node = *mappingOf(scalar(p.Value), scalar("")) // a step's bare name
	case p.Kind == yaml.ScalarNode && isIndex:
		*p.Node = yaml.Node{Kind: yaml.SequenceNode}
	case p.Kind == yaml.ScalarNode:
		*p.Node = yaml.Node{Kind: yaml.MappingNode}
	}
	if p.Kind == yaml.SequenceNode {
		if !isIndex || index < 0 || index > len(p.Content) {
			return p, &Error{Key: p.child(name, nil).path, Message: "want an index from 0 to " + strconv.Itoa(len(p.Content)) + "; the last index adds an item"}
		}
		if index == len(p.Content) {
			p.Content = append(p.Content, scalar(""))
		}
		return p.item(index), nil
	}
	if value, ok := p.lookup(name); ok {
		return value, nil
	}
	value := scalar("")
	for _, k := range keysOf(reflect.TypeFor[Preset]()) {
		if p.path == "" && k.name() == name && k.defaultNode() != nil {
			value = k.defaultNode()
		}
	}
	p.Content = append(p.Content, scalar(name), value)
	return p.child(name, value), nil
}
