package presets

import (
	"strings"

	"gopkg.in/yaml.v3"
)

// Gives reports whether the preset's text, or an override, has the key at a path
// such as mesh.flat_sea. That tells a value that was asked for from a default.
func (p *Preset) Gives(path string) bool { return p.written(path) != nil }

// GivesBothSides reports whether the size was written as a width and a height. For an
// imported file, a single number sets only the longer side.
func (p *Preset) GivesBothSides() bool {
	size := p.written("size")
	return size != nil && (size.Kind == yaml.SequenceNode || strings.ContainsAny(size.Value, "xX×"))
}

// written returns the node at a path of names, or nil.
func (p *Preset) written(path string) *yaml.Node {
	at, found := place{Node: p.document}, p.document != nil
	for name := range strings.SplitSeq(path, ".") {
		if found {
			at, found = at.lookup(name)
		}
	}
	if !found {
		return nil
	}
	return at.Node
}

// overridden returns a copy of a document, which may be nil, with the overrides written into it.
func overridden(document *yaml.Node, overrides []string) *yaml.Node {
	if len(overrides) == 0 {
		return document
	}
	out := &yaml.Node{Kind: yaml.MappingNode}
	if document != nil {
		out = cloneNode(document)
	}
	for _, setting := range overrides {
		_ = override(out, setting) // it fails only for a part that was added from Go
	}
	return out
}

func cloneNode(n *yaml.Node) *yaml.Node {
	out := *n
	out.Content = make([]*yaml.Node, len(n.Content))
	for i, child := range n.Content {
		out.Content[i] = cloneNode(child)
	}
	return &out
}
