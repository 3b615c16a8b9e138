package presets

import (
	"path/filepath"
	"reflect"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/asset/material"
)

// A Material is the texture that a surface has close up: a built-in one by its name, or a user's own pictures.
type Material struct {
	// Name names a built-in material. It is empty for pictures.
	Name string

	Color     string  `key:"color" required:"true" asset:"true" doc:"A picture of its colours, which repeats in both directions."`
	Normal    string  `key:"normal" asset:"true" doc:"Its normal map, in the OpenGL convention. Without one, it is made from the heights."`
	Height    string  `key:"height" asset:"true" doc:"Its heights, white on top. Without them, they are made from the normals or the colours."`
	Roughness string  `key:"roughness" asset:"true" doc:"Its roughness, black for a mirror. Without it, the material is matt."`
	Tile      float64 `key:"tile" default:"2" range:"0.05,1000" unit:"m" resize:"keep" doc:"The side of one repeat on the ground."`
}

// decode takes a name or the full form.
func (m *Material) decode(p place, _ key) (err error) {
	if p.Kind != yaml.ScalarNode {
		return decodeStruct(p, reflect.ValueOf(m).Elem(), "")
	}
	if filepath.Ext(p.Value) != "" {
		return p.errorf("found %.60q, which looks like a file; for your own picture, write {color: %.60[1]s}", p.Value)
	}
	m.Name, err = decodeText(p, material.Names())
	return err
}
