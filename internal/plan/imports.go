package plan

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

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/crs"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// An Import is a decoded height file.
type Import struct {
	name    string
	Heights *heightmap.Grid
	heightio.Info
	// Span is the range of a file in metres, and 0 to 1 for any other.
	Span [2]float32
	// Key is a digest of the file's bytes. It is empty without a cache.
	Key     string
	sea     flatSea
	isStamp bool
	// flooded says that its missing parts were made sea.
	flooded bool
}

// HasEdge reports whether a file shapes the ground, so that nothing is known beyond
// the terrain. A stamp's file does not count.
func (p *Plan) HasEdge() bool {
	for _, file := range p.Imports {
		if !file.isStamp {
			return true
		}
	}
	return false
}

func (p *Plan) readImports() error {
	for path, l := range p.Preset.Imports() {
		file, err := p.readImport(path, l)
		if err != nil && heightio.Files(l.File)[0] == filepath.Base(p.Preset.Path) { // the file is the whole input
			return err
		} else if err != nil {
			return p.Preset.Errorf(path+".file", "%v", err)
		}
		file.isStamp = isStamp(path)
		p.Imports[l] = &file
		p.noteFlaws(path, l, &file)
	}
	return nil
}

func (p *Plan) readImport(path string, l *presets.Layer) (Import, error) {
	sum := sha256.New()
	for _, name := range l.Files() {
		for _, file := range heightio.Files(name) {
			if err := p.register(file, sum); err != nil {
				return Import{}, err
			}
		}
	}
	o, tiled := p.decodeOptions(l), p.Preset.Tileable && !isStamp(path)
	if p.Cache == nil {
		return p.decode(path, l, o, tiled)
	}
	key := cache.Key(sum.Sum(nil)).With(l.Files(), o, l.Smooth, tiled)
	return cache.Memo(p.Cache, key, func() (Import, int64, error) {
		file, err := p.decode(path, l, o, tiled)
		file.Key = fmt.Sprintf("%x", key)
		return file, file.bytes(), err
	})
}

// The cache knows a file of up to hashedBytes by its contents, since its time and size can miss a quick
// second save. A larger file is too slow to hash and to save twice in one tick, so its time is used.
const hashedBytes = 256 << 20

// register protects an input file from being overwritten, and adds its identity to the checksum for the cache.
func (p *Plan) register(name string, sum io.Writer) error {
	file, err := p.open(name)
	if err != nil {
		fmt.Fprintln(sum, name, errors.Is(err, fs.ErrNotExist))
		return nil // some companion files are optional; reading reports a missing file that it needs
	}
	defer file.Close() //nolint:errcheck // only read
	stat, err := file.Stat()
	if err != nil {
		return err
	}
	p.Inputs = append(p.Inputs, stat)
	fmt.Fprintln(sum, name, stat.Size())
	switch {
	case p.Cache == nil || !stat.Mode().IsRegular():
	case stat.Size() > hashedBytes:
		fmt.Fprintln(sum, stat.ModTime().UnixNano())
	default:
		_, err = io.Copy(sum, file)
	}
	return err
}

func (p *Plan) open(name string) (fs.File, error) {
	if p.Files == nil {
		path := p.Preset.Locate(name)
		if stat, err := os.Stat(path); err == nil && !stat.Mode().IsRegular() {
			return nil, errors.New(name + " is not a regular file") // opening a pipe would hang
		}
		return os.Open(path)
	}
	name = filepath.ToSlash((&presets.Preset{}).Locate(name))
	if !fs.ValidPath(name) {
		return nil, errors.New(name + " is outside the preset's folder")
	}
	return p.Files.Open(name)
}

// metresPerUnit has the choices of the key unit.
var metresPerUnit = map[string]float64{
	"m": 1, "ft": crs.Foot, "us-ft": crs.SurveyFoot, "dm": 0.1, "cm": 0.01, "mm": 0.001,
}

func (p *Plan) decodeOptions(l *presets.Layer) heightio.DecodeOptions {
	o := heightio.DecodeOptions{Crop: (*[4]float64)(l.Crop), NoData: l.NoData}
	if l.Encoding != nil {
		o.Format = *l.Encoding
	}
	if l.Samples != nil {
		o.Size = image.Pt(l.Samples[0], l.Samples[1])
	}
	if l.Missing == "sea" {
		o.SeaLevel = new(p.Preset.SeaLevel)
	}
	if l.Unit != nil {
		o.Unit = metresPerUnit[*l.Unit]
	}
	return o
}

func (p *Plan) decode(path string, l *presets.Layer, o heightio.DecodeOptions, tiled bool) (Import, error) {
	heights, info, err := heightio.Read(p.open, l.Files(), o)
	switch {
	case errors.Is(err, heightio.ErrNeedsSize):
		return Import{}, fmt.Errorf("%w: set %s.samples=WxH", err, path)
	case err != nil && remedy.MatchString(err.Error()):
		return Import{}, errors.New(worded(err.Error(), path))
	case err != nil:
		return Import{}, err
	}
	file := Import{name: l.File, Heights: heights, Info: info, Span: [2]float32{0, 1}, flooded: o.SeaLevel != nil}
	if len(l.Joined) > 0 {
		file.name = fmt.Sprintf("%s (with %d more)", l.File, len(l.Joined))
	}
	if file.Metres {
		file.Span[0], file.Span[1] = heights.Range()
	}
	if file.Metres && file.Span[0] <= 0 {
		file.sea = findFlatSea(heights)
	}
	if l.Smooth {
		landform.Deterrace(heights)
	}
	if tiled {
		landform.JoinEdges(heights)
	}
	return file, nil
}

func (file Import) bytes() int64 {
	if file.Heights == nil {
		return 0
	}
	return 4 * int64(len(file.Heights.Data))
}

// ImportedBytes returns the memory that the imported files take.
func (p *Plan) ImportedBytes() (total int64) {
	for _, file := range p.Imports {
		total += file.bytes()
	}
	return total
}

// InputsChecksum is a checksum of the imported heights, and of the sources and steps of
// a Go program. It is empty if there are none. Manifests of tiles store it.
func (p *Plan) InputsChecksum() string {
	if len(p.Imports)+len(p.Sources)+len(p.Steps) == 0 {
		return ""
	}
	sum, byPath := sha256.New(), maps.Collect(p.Preset.Imports())
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		file := p.Imports[byPath[path]]
		fmt.Fprintln(sum, path, file.Heights.Rect, file.Metres)
		for y := range file.Heights.Rect.Dy() {
			_ = binary.Write(sum, binary.LittleEndian, file.Heights.Row(y)) // a hash never fails
		}
	}
	for _, programs := range []map[string]landform.Program{p.Sources, p.Steps} {
		for _, name := range slices.Sorted(maps.Keys(programs)) {
			fmt.Fprintf(sum, "%q %q\n", name, programs[name].Key)
		}
	}
	return fmt.Sprintf("%.16x", sum.Sum(nil))
}
