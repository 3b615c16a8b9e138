package presets

import (
	"cmp"
	"iter"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/plan/table"
)

// Imports yields every layer and mask that reads a file, with the path of its
// key, such as layers.1.mask. A stamp's file comes as a layer too.
func (p *Preset) Imports() iter.Seq2[string, *Layer] {
	return func(yield func(string, *Layer) bool) {
		walk(reflect.ValueOf(p), "", key{}, func(v reflect.Value, path string, _ key) bool {
			switch part := v.Addr().Interface().(type) {
			case *Layer:
				return !table.Source(part).Has(table.File) || yield(path, part)
			case *Stamp:
				return yield(path, cmp.Or(part.heights, &Layer{File: part.File}))
			}
			return true
		})
	}
}

// Assets yields every other file that the preset names, such as a material's picture or a
// model, after the path of its key.
func (p *Preset) Assets() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		walk(reflect.ValueOf(p), "", key{}, func(v reflect.Value, path string, k key) bool {
			return k.Tag.Get("asset") == "" || v.Kind() != reflect.String || v.Len() == 0 || yield(path, v.String())
		})
	}
}

// walk visits v, which is the value of the key k, and then every value within it. It stops, and
// returns false, as soon as visit does.
func walk(v reflect.Value, path string, k key, visit func(v reflect.Value, path string, k key) bool) bool {
	if v = reflect.Indirect(v); !v.IsValid() {
		return true
	}
	within := func(v reflect.Value, name string, k key) bool {
		return walk(v, strings.TrimPrefix(path+"."+name, "."), k, visit)
	}
	goOn := visit(v, path, k)
	switch v.Kind() {
	case reflect.Slice:
		for i := 0; goOn && i < v.Len(); i++ {
			goOn = within(v.Index(i), strconv.Itoa(i), k)
		}
	case reflect.Struct:
		for _, field := range keysOf(v.Type()) {
			goOn = goOn && within(v.FieldByIndex(field.Index), field.name(), field)
		}
	}
	return goOn
}

// Locate returns the path of a file that a layer names. It takes either kind of
// slash, so that a preset works on every system.
func (p *Preset) Locate(file string) string {
	if file = filepath.FromSlash(strings.ReplaceAll(file, `\`, "/")); filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(filepath.Dir(p.Path), file)
}
