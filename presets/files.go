package presets

import (
	"reflect"
	"slices"

	"gopkg.in/yaml.v3"
)

// maxJoined bounds a list of files. It is enough for a continent in tiles of one degree.
const maxJoined = 4096

// A Box is west, south, east and north.
type Box [4]float64

func (b *Box) decode(p place, k key) error {
	if p.Kind != yaml.SequenceNode || len(p.Content) != len(b) {
		return p.want("four numbers, with points for decimals: [west, south, east, north]")
	}
	return decodeItems(p, reflect.ValueOf(b).Elem(), k)
}

func (b *Box) check(p place) error {
	if b[0] >= b[2] || b[1] == b[3] {
		return p.errorf("found %s to %s from west to east, and %s to %s from south to north, which holds no ground; "+
			"the order is [west, south, east, north]", number(b[0]), number(b[2]), number(b[1]), number(b[3]))
	}
	return nil
}

// Files returns every file of the layer: File, and then Joined.
func (l *Layer) Files() []string { return append([]string{l.File}, l.Joined...) }

// takeJoined handles a "file" key that is a list. It stores the later files in Joined, and
// returns a copy of the layer's mapping in which "file" is just the first.
func (l *Layer) takeJoined(p place) (place, error) {
	list, given := p.lookup("file")
	if !given || list.Kind != yaml.SequenceNode {
		return p, nil
	}
	if len(list.Content) == 0 || len(list.Content) > maxJoined {
		return p, list.want("a file, or a list of 1 to %d neighbours", maxJoined)
	}
	for i, name := range list.Content {
		if name.Kind != yaml.ScalarNode || name.Value == "" || list.item(i).empty() {
			return p, list.item(i).want("the name of a file")
		}
		if i > 0 {
			l.Joined = append(l.Joined, name.Value)
		}
	}
	keys := *p.Node
	keys.Content = slices.Clone(keys.Content)
	keys.Content[slices.Index(keys.Content, list.Node)] = list.Content[0]
	return place{&keys, p.path}, nil
}
