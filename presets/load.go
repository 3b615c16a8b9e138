package presets

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/choices"
)

//go:embed *.yaml
var builtIn embed.FS

// Names lists the built-in presets in alphabetical order.
func Names() []string {
	files, _ := fs.Glob(builtIn, "*.yaml") // the pattern is valid
	for i := range files {
		files[i] = strings.TrimSuffix(files[i], ".yaml")
	}
	return files
}

// Source returns the YAML that [Load] would read for input, as UTF-8, and the
// file that it comes from, which is empty for a built-in preset.
func Source(input string) (text []byte, path string, err error) {
	if text, err := builtIn.ReadFile(strings.ToLower(input) + ".yaml"); err == nil {
		return text, "", nil
	}
	path = onDisk(input)
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(input, `./\`) {
		return nil, "", fmt.Errorf("%s is neither a file nor a built-in preset; %s", input, choices.Suggest(input, Names()))
	} else if err != nil {
		return nil, "", err
	}
	defer file.Close() //nolint:errcheck // only read
	if _, isHeightmap := heightio.FormatOf(path); !isHeightmap {
		text, err = io.ReadAll(io.LimitReader(file, maxBytes+1))
	}
	switch {
	case err != nil:
		return nil, "", err
	case heightio.Recognize(path, text):
		return fmt.Appendf(nil, "layers:\n  - file: %q\n", filepath.Base(path)+input[len(path):]), path, nil
	case len(text) > maxBytes:
		return nil, "", &Error{File: input, Message: tooLarge}
	}
	return []byte(asText(text)), path, nil
}

// onDisk returns the file to open for an input: the input itself, or the archive for a path such as a.zip/b.tif.
func onDisk(input string) string {
	if _, err := os.Stat(input); err == nil {
		return input
	}
	return heightio.Files(input)[0]
}

const tooLarge = "a preset may be 1 MiB at most; if this is a heightmap, give it its format's extension"

// Load reads a built-in preset by name, a YAML file, or a heightmap file, which
// acts as a preset with one file layer. Each override has the form
// "path.to.key=value". If overrides leave size, cell and extent all set, the first
// of the three that was not overridden is dropped. A fault in the preset is
// reported as an [*Error].
func Load(input string, overrides ...string) (*Preset, error) {
	text, path, err := Source(input)
	if err != nil {
		return nil, err
	}
	p, err := Parse(text, input, overrides...)
	if err != nil {
		return nil, err
	}
	if p.Path = path; path == "" {
		p.Name = strings.ToLower(input)
	}
	return p, nil
}

// Parse is like [Load] for text in memory. The path names the preset in errors, and its
// folder is where relative file names start.
func Parse(data []byte, path string, overrides ...string) (*Preset, error) {
	p, err := parse(data, overrides)
	if e, ok := errors.AsType[*Error](err); ok {
		if e.File = path; e.Line == 0 && len(overrides) > 0 && e.Key != "" {
			e.File += " (overridden)"
		}
	}
	if err != nil {
		return nil, err
	}
	p.Path = path
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	p.Name = strings.TrimSuffix(name, filepath.Ext(name))
	return p, nil
}

func parse(data []byte, overrides []string) (*Preset, error) {
	if len(data) > maxBytes {
		return nil, &Error{Message: tooLarge}
	}
	text := asText(data)
	root, err := parseDocument(text)
	if err != nil {
		return nil, err
	}
	if root.Kind != yaml.MappingNode {
		return nil, place{Node: root}.want("a preset: keys such as `seed: 7`, with a space after the colon")
	}
	if err := checkColors(text, place{Node: root}); err != nil {
		return nil, err
	}
	for _, setting := range overrides {
		if err := override(root, setting); err != nil {
			return nil, err
		}
	}
	p := &Preset{document: root}
	if err := decode(place{Node: root}, reflect.ValueOf(p).Elem(), key{}); err != nil {
		return nil, err
	}
	p.reconcileSize(overrides)
	return p, nil
}

// With returns a checked copy of p with the overrides applied. The copy shares
// no memory with p.
func (p *Preset) With(overrides ...string) (*Preset, error) {
	if p == nil {
		return nil, errors.New("there is no preset")
	}
	// Defaults are left out, because one that is spelled out could clash with an override.
	text := encoder{terse: len(overrides) > 0}
	if err := text.encode(reflect.ValueOf(p), 0); err != nil {
		return nil, err
	}
	out, err := parse(text.Bytes(), overrides)
	if e, ok := errors.AsType[*Error](err); ok {
		e.File, e.Line = p.Name, 0
	}
	if err != nil {
		return nil, err
	}
	out.Name, out.Path, out.document = p.Name, p.Path, overridden(p.document, overrides)
	return out, nil
}

// Default returns a part of a preset with its defaults filled in, to add to a
// preset from Go. A literal would leave a layer's weight, say, at 0.
func Default[T Layer | Surface | Island | Erode | Glacier | Coast | Detail | Thermal | Terrace | Curve | Blur | Clamp |
	Invert | Craters | Dunes | Custom | Pad | Road | River | Lake | Stamp]() *T {
	part := new(T)
	v := reflect.ValueOf(part).Elem()
	source := ""
	if layer, ok := any(part).(*Layer); ok {
		source = layer.source()
	}
	for _, k := range keysOf(v.Type()) {
		if node := k.defaultNode(); node != nil && k.appliesTo(source) {
			_ = decode(place{Node: node}, v.FieldByIndex(k.Index), k) // the defaults are valid
		}
	}
	return part
}
