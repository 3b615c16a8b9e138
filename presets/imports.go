package presets

import (
	"cmp"
	"fmt"
	"iter"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/terrain/terrain/internal/plan/table"
)

// Imports yields every layer and mask that reads a file, with the path of its
// key, such as layers.1.mask. A stamp's file comes as a layer too.
func (p *Preset) Imports() iter.Seq2[string, *Layer] {
	return func(yield func(string, *Layer) bool) { eachImport(reflect.ValueOf(p), "", yield) }
}

// eachImport yields the imports within v, and reports whether to continue.
func eachImport(v reflect.Value, path string, yield func(string, *Layer) bool) bool {
	within := func(v reflect.Value, name any) bool {
		return eachImport(v, strings.TrimPrefix(fmt.Sprintf("%s.%v", path, name), "."), yield)
	}
	goOn := true
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Slice:
		for i := 0; goOn && i < v.Len(); i++ {
			goOn = within(v.Index(i), i)
		}
	case reflect.Struct:
		switch part := v.Addr().Interface().(type) {
		case *Layer:
			goOn = !table.Source(part).Has(table.File) || yield(path, part)
		case *Stamp:
			goOn = yield(path, cmp.Or(part.heights, &Layer{File: part.File}))
		}
		for _, k := range keysOf(v.Type()) {
			goOn = goOn && within(v.FieldByIndex(k.Index), k.name())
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
