package shape

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/cache"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/internal/table"
	"github.com/terrain/terrain/presets"
)

// imported is what a file layer read.
type imported struct {
	name    string
	heights *heightmap.Grid
	heightio.Info
	// span is the range of a file in metres, and 0 to 1 for any other.
	span [2]float32
	// key stands for the file's bytes. It is empty without a cache.
	key string
}

func (p *Plan) readImports() error {
	for path, l := range p.Preset.Imports() {
		file, err := p.readImport(path, l)
		if err != nil && filepath.Base(p.Preset.Path) == l.File { // the file is the whole input
			return err
		} else if err != nil {
			return p.Preset.Errorf(path+".file", "%v", err)
		}
		p.imports[l] = &file
		p.noteFlaws(path, l, &file)
	}
	return nil
}

func (p *Plan) readImport(path string, l *presets.Layer) (imported, error) {
	source, err := p.open(l.File)
	if err != nil {
		return imported{}, err
	}
	defer source.Close() //nolint:errcheck // only read
	stat, err := source.Stat()
	if err != nil {
		return imported{}, err
	}
	p.Inputs = append(p.Inputs, stat)
	reader, ok := source.(io.ReaderAt)
	if !ok || !stat.Mode().IsRegular() {
		return imported{}, fmt.Errorf("%s is not a regular file", l.File)
	}
	content := io.NewSectionReader(reader, 0, stat.Size())
	if p.Cache == nil {
		return p.decode(path, l, content)
	}
	// Times and sizes miss a quick second save, and reading costs far less than decoding.
	sum := sha256.New()
	if _, err := io.Copy(sum, content); err != nil {
		return imported{}, err
	}
	key := cache.Key(sum.Sum(nil)).With(l.File, l.Encoding, l.Samples, l.Smooth, p.Preset.Tileable)
	return cache.Memo(p.Cache, key, func() (imported, int64, error) {
		file, err := p.decode(path, l, content)
		file.key = fmt.Sprintf("%x", key)
		return file, file.bytes(), err
	})
}

func (p *Plan) open(name string) (fs.File, error) {
	if p.Files == nil {
		return os.Open(p.Preset.Locate(name))
	}
	name = filepath.ToSlash((&presets.Preset{}).Locate(name))
	if !fs.ValidPath(name) {
		return nil, errors.New(name + " is outside the preset's folder")
	}
	return p.Files.Open(name)
}

func (p *Plan) decode(path string, l *presets.Layer, content *io.SectionReader) (imported, error) {
	o := heightio.DecodeOptions{Name: l.File}
	if l.Encoding != nil {
		o.Format = *l.Encoding
	}
	if l.Samples != nil {
		o.Size = image.Pt(l.Samples[0], l.Samples[1])
	}
	heights, info, err := heightio.Decode(content, content.Size(), o)
	if errors.Is(err, heightio.ErrNeedsSize) {
		err = fmt.Errorf("%w: set %s.samples=WxH", err, path)
	}
	if err != nil {
		return imported{}, fmt.Errorf("%s: %w", l.File, err)
	}
	file := imported{name: l.File, heights: heights, Info: info, span: unit}
	if file.Metres {
		file.span[0], file.span[1] = heights.Range()
	}
	if l.Smooth {
		landform.Deterrace(heights)
	}
	if p.Preset.Tileable {
		landform.JoinEdges(heights)
	}
	return file, nil
}

func (p *Plan) noteFlaws(path string, l *presets.Layer, file *imported) {
	for _, note := range file.Notes {
		p.Notef("%s: %s", l.File, strings.Replace(note, "set encoding: ", "set "+path+".encoding=", 1))
	}
	if file.Filled > 0 {
		percent := 100 * float64(file.Filled) / float64(len(file.heights.Data))
		p.Notef("%s: filled %d samples (%.3g%%) that had no data", l.File, file.Filled, percent)
	}
	if file.Bits > 0 && file.Bits <= 8 && !l.Smooth && !strings.HasSuffix(path, table.MaskPath("")) {
		p.Notef("%s has only %d bits, so slopes will show terraces; %s.smooth=true smooths them", l.File, file.Bits, path)
	}
}

func (file imported) bytes() int64 {
	if file.heights == nil {
		return 0
	}
	return 4 * int64(len(file.heights.Data))
}

func (p *Plan) importedBytes() (total int64) {
	for _, file := range p.imports {
		total += file.bytes()
	}
	return total
}

// InputsChecksum stands for the imported heights, and for the sources and steps of
// a Go program. It is empty if there are none. Manifests of tiles store it.
func (p *Plan) InputsChecksum() string {
	if len(p.imports)+len(p.Sources)+len(p.Steps) == 0 {
		return ""
	}
	sum, byPath := sha256.New(), maps.Collect(p.Preset.Imports())
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		file := p.imports[byPath[path]]
		fmt.Fprintln(sum, path, file.heights.Rect, file.Metres)
		for y := range file.heights.Rect.Dy() {
			_ = binary.Write(sum, binary.LittleEndian, file.heights.Row(y)) // a hash never fails
		}
	}
	for _, programs := range []map[string]landform.Program{p.Sources, p.Steps} {
		for _, name := range slices.Sorted(maps.Keys(programs)) {
			fmt.Fprintf(sum, "%q %q\n", name, programs[name].Key)
		}
	}
	return fmt.Sprintf("%.16x", sum.Sum(nil))
}
