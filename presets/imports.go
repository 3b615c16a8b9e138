package presets

import (
	"iter"
	"path/filepath"
	"strings"

	"github.com/terrain/terrain/internal/table"
)

// Imports yields every layer and mask that reads a file, with the path of its
// key, such as layers.1.mask.
func (p *Preset) Imports() iter.Seq2[string, *Layer] {
	return func(yield func(string, *Layer) bool) {
		visit := func(key string, l *Layer) bool {
			for ; l != nil; key, l = table.MaskPath(key), l.Mask {
				if table.Source(l).Has(table.File) && !yield(key, l) {
					return false
				}
			}
			return true
		}
		for i := range p.Layers {
			if !visit(table.LayerPath(i), &p.Layers[i]) {
				return
			}
		}
		for i, step := range p.Steps {
			if !visit(table.MaskPath(table.StepPath(i, step.Name())), step.Mask()) {
				return
			}
		}
	}
}

// Locate returns the path of a file that a layer names. It takes either kind of
// slash, so that a preset works on every system.
func (p *Preset) Locate(file string) string {
	if file = filepath.FromSlash(strings.ReplaceAll(file, `\`, "/")); filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(filepath.Dir(p.Path), file)
}
