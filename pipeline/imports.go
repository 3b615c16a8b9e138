package pipeline

import (
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/presets"
)

// imported is what a file layer read.
type imported struct {
	name    string
	heights *heightmap.Grid
	heightio.Info
	// span is the range of a file in metres, and 0 to 1 for any other.
	span [2]float32
}

func (p *plan) readImports() (err error) {
	for key, l := range p.preset.Imports() {
		if p.imports[key], err = p.readImport(key, l); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) readImport(key string, l *presets.Layer) (*imported, error) {
	file, err := p.decode(key, l)
	if err != nil {
		if filepath.Base(p.preset.Path) == l.File { // the file is the whole input
			return nil, err
		}
		return nil, p.preset.Errorf(key+".file", "%v", err)
	}
	if file.Metres {
		file.span[0], file.span[1] = file.heights.Range()
	}
	for _, note := range file.Notes {
		p.options.notef("%s: %s", l.File, strings.Replace(note, "set encoding: ", "set "+key+".encoding=", 1))
	}
	if file.Filled > 0 {
		p.options.notef("%s: filled %d samples (%.3g%%) that had no data", l.File, file.Filled, 100*float64(file.Filled)/float64(len(file.heights.Data)))
	}
	switch coarse := file.Bits > 0 && file.Bits <= 8; {
	case l.Smooth:
		landform.Deterrace(file.heights)
	case coarse && !strings.HasSuffix(key, ".mask"):
		p.options.notef("%s has only %d bits, so slopes will show terraces; %s.smooth=true smooths them", l.File, file.Bits, key)
	}
	if p.preset.Tileable {
		landform.JoinEdges(file.heights)
	}
	return file, nil
}

func (p *plan) decode(key string, l *presets.Layer) (*imported, error) {
	source, err := p.open(l.File)
	if err != nil {
		return nil, err
	}
	defer source.Close() //nolint:errcheck // only read
	stat, err := source.Stat()
	if err != nil {
		return nil, err
	}
	p.inputs = append(p.inputs, stat)
	reader, ok := source.(io.ReaderAt)
	if !ok || !stat.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", l.File)
	}
	o := heightio.DecodeOptions{Name: l.File}
	if l.Encoding != nil {
		o.Format = *l.Encoding
	}
	if l.Samples != nil {
		o.Size = image.Pt(l.Samples[0], l.Samples[1])
	}
	file := &imported{name: l.File, span: [2]float32{0, 1}}
	if file.heights, file.Info, err = heightio.Decode(reader, stat.Size(), o); err != nil {
		if errors.Is(err, heightio.ErrNeedsSize) {
			err = fmt.Errorf("%w: set %s.samples=WxH", err, key)
		}
		return nil, fmt.Errorf("%s: %w", l.File, err)
	}
	return file, nil
}

func (p *plan) open(name string) (fs.File, error) {
	if p.options.Files == nil {
		return os.Open(p.preset.Locate(name))
	}
	if name = filepath.ToSlash((&presets.Preset{}).Locate(name)); !fs.ValidPath(name) {
		return nil, errors.New(name + " is outside the preset's folder")
	}
	return p.options.Files.Open(name)
}
