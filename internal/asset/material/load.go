package material

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"io/fs"
	"math"

	_ "image/jpeg" // for Load
	_ "image/png"

	_ "golang.org/x/image/bmp" // for Load
	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"

	"github.com/terrain/terrain/internal/base/work"
)

// Limits on a user's picture, which admit the 8K sets that scan libraries offer.
const (
	maxPictureSide  = 8192
	maxPictureBytes = 512 << 20
)

// The tile of a user's material, in metres, runs from a swatch to an aerial photograph.
const minTile, maxTile = 0.01, 10000.0

// What is assumed where a user's pictures are silent.
const (
	defaultTile      = 2    // metres, as in most scans of ground
	defaultRoughness = 0.85 // dry ground
	// guessedSlope is the root mean square gradient of a relief that no normals give a scale to.
	guessedSlope = 0.35
)

// Pictures names the files of a user's own material. Only Color is required.
type Pictures struct {
	Name                             string
	Color, Normal, Height, Roughness string
	// Tile is the side of one repeat in metres, or 0 for 2.
	Tile float64
}

// Load reads a user's pictures, and resamples them to size pixels a side. Missing heights come from
// the normals, or else from the colours, and missing normals from the heights. The notes name what
// is surely not meant, such as a picture that does not tile.
func Load(ctx context.Context, files fs.FS, p Pictures, size int) (s *Set, notes []string, err error) {
	if err := CheckSize(size); err != nil {
		return nil, nil, err
	}
	if p.Color == "" {
		return nil, nil, errors.New("a material needs a color picture")
	}
	if p.Tile = cmp.Or(p.Tile, defaultTile); !(p.Tile >= minTile && p.Tile <= maxTile) {
		return nil, nil, fmt.Errorf("a material's tile is from %g to %g m, not %g", minTile, maxTile, p.Tile)
	}
	l := loader{ctx: ctx, files: files, size: size, tile: float32(p.Tile)}
	colors := l.read(p.Color, lightOfColor)
	normals, heights, roughness := l.read(p.Normal, direction), l.read(p.Height, shares), l.read(p.Roughness, shares)
	if l.err != nil {
		return nil, nil, l.err
	}

	s = &Set{Info: Info{Name: p.Name, About: "from " + p.Color, Tile: p.Tile}}
	s.Color, s.Mean = colorPicture(colors)
	s.Roughness = roughnessPicture(roughness, size)
	var z *field
	switch {
	case heights != nil && normals != nil:
		z = heights[0].withSlope(slopesOf(normals).rootMeanSquare())
	case heights != nil:
		z = heights[0].withSlope(guessedSlope)
	case normals != nil:
		z = slopesOf(normals).integrate()
	default:
		z = heightsFromLight(colors[1]).withSlope(guessedSlope)
	}
	s.Height, s.Relief = heightPicture(z)
	if normals == nil {
		s.Normal = normalPicture(z)
	} else {
		s.Normal = givenNormalPicture(normals)
		// Normals lean all ways, so their mean points straight out.
		const mostLean = 0.5
		if lean := (vec{normals[0].mean(), normals[1].mean()}); lean.length() >= mostLean*normals[2].mean() {
			l.notef("%s is not mostly blue, as a picture of normals is; if it holds heights, give it as height", p.Normal)
		} else if slopesOf(normals).upsideDown() {
			l.notef("%s seems to have the DirectX convention; use the OpenGL picture, or invert its green", p.Normal)
		}
	}
	return s, l.notes, ctx.Err()
}

// A loader reads pictures at one size, and keeps the first error.
type loader struct {
	ctx   context.Context
	files fs.FS
	size  int
	tile  float32
	notes []string
	err   error
}

func (l *loader) notef(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

// channels are the red, green and blue of a picture.
type channels [3]*field

// What the 16-bit levels of a picture stand for.
func lightOfColor(level uint16) float32 { return Linear(uint8(level >> 8)) }
func shares(level uint16) float32       { return float32(level) / math.MaxUint16 }
func direction(level uint16) float32    { return mad(shares(level), 2, -1) }

// read returns nil for no name, and after an error.
func (l *loader) read(name string, meaning func(level uint16) float32) *channels {
	if name == "" || l.err != nil {
		return nil
	}
	var m image.Image
	if m, l.err = decode(l.files, name); l.err != nil {
		return nil
	}
	if size := m.Bounds().Size(); size.X != size.Y {
		l.notef("%s is %dx%d, and is stretched over a square tile; crop or repeat it to a square", name, size.X, size.Y)
	}
	pixel := pixelReader(m)
	var out *channels
	out, l.err = resample(l.ctx, m.Bounds(), l.size, l.tile, func(x, y int) rgb {
		c := pixel(x, y)
		return rgb{meaning(c.R), meaning(c.G), meaning(c.B)}
	})
	if hasSeam(m.Bounds(), pixel) {
		l.notef("%s does not tile, so its edges will show as a grid; use a seamless picture", name)
	}
	return out
}

func decode(files fs.FS, name string) (image.Image, error) {
	f, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	switch info, err := f.Stat(); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is not a file, but a folder", name)
	case info.Size() > maxPictureBytes:
		return nil, fmt.Errorf("%s has %d MiB; a material's picture may have %d", name, info.Size()>>20, maxPictureBytes>>20)
	}
	data, err := io.ReadAll(io.LimitReader(f, maxPictureBytes))
	if err != nil {
		return nil, err
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case errors.Is(err, image.ErrFormat):
		return nil, fmt.Errorf("%s is not a PNG, JPEG, WebP, TIFF or BMP picture", name)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged or cut off: %w", name, err)
	case max(config.Width, config.Height) > maxPictureSide || min(config.Width, config.Height) < 1:
		return nil, fmt.Errorf("%s is %dx%d; a material's picture may have from 1 to %d pixels a side",
			name, config.Width, config.Height, maxPictureSide)
	}
	m, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged or cut off: %w", name, err)
	}
	return m, nil
}

// pixelReader ignores alpha, where texture packs often keep another map.
func pixelReader(m image.Image) func(x, y int) color.RGBA64 {
	switch m := m.(type) {
	case *image.NRGBA:
		return func(x, y int) color.RGBA64 {
			const widen = 0x101
			c := m.NRGBAAt(x, y)
			return color.RGBA64{R: uint16(c.R) * widen, G: uint16(c.G) * widen, B: uint16(c.B) * widen}
		}
	case *image.NRGBA64:
		return func(x, y int) color.RGBA64 { return color.RGBA64(m.NRGBA64At(x, y)) }
	case image.RGBA64Image:
		return m.RGBA64At
	}
	return func(x, y int) color.RGBA64 { return color.RGBA64Model.Convert(m.At(x, y)).(color.RGBA64) }
}

// hasSeam reports whether opposite edges differ much more than the lines next to them do.
func hasSeam(bounds image.Rectangle, pixel func(x, y int) color.RGBA64) bool {
	size := bounds.Size()
	green := func(x, y int) int { return int(pixel(bounds.Min.X+x, bounds.Min.Y+y).G) }
	return seamAcross(size.X, size.Y, green) || seamAcross(size.Y, size.X, func(y, x int) int { return green(x, y) })
}

func seamAcross(lines, length int, level func(line, along int) int) bool {
	const (
		run       = 8      // pixels that are summed, so that grain does not hide a step
		neighbors = 8      // pairs of lines on each side that the seam is compared with
		faintest  = 1 << 7 // half an 8-bit level
	)
	step := func(line int) (sum int) {
		a, b := wrap(line-1, lines), wrap(line, lines)
		for start := 0; start < length; start += run {
			difference := 0
			for along := start; along < min(start+run, length); along++ {
				difference += level(a, along) - level(b, along)
			}
			sum += max(difference, -difference)
		}
		return sum / length
	}
	usual := 0
	for line := 1; line <= neighbors; line++ {
		usual = max(usual, step(line), step(-line))
	}
	// The seam of a scan that tiles reaches about 1.15 times the usual step, and most cuts pass 1.3.
	return step(0) > usual*5/4+faintest
}

func colorPicture(light *channels) (m *image.NRGBA, mean [3]float32) {
	size, table := light[0].size, levels()
	m = image.NewNRGBA(image.Rect(0, 0, size, size))
	work.Runs(size*size, func(from, to int) {
		for i := from; i < to; i++ {
			for channel, f := range light {
				m.Pix[4*i+channel] = table.of(f.values[i])
			}
			m.Pix[4*i+3] = math.MaxUint8
		}
	})
	for channel, f := range light {
		mean[channel] = f.mean()
	}
	return m, mean
}

// roughnessPicture takes green, which is also where glTF's packed pictures keep roughness.
func roughnessPicture(given *channels, size int) *image.Gray {
	m := image.NewGray(image.Rect(0, 0, size, size))
	for i := range m.Pix {
		if m.Pix[i] = toByte(defaultRoughness); given != nil {
			m.Pix[i] = toByte(given[1].values[i])
		}
	}
	return m
}

func givenNormalPicture(normals *channels) *image.NRGBA {
	size := normals[0].size
	m := image.NewNRGBA(image.Rect(0, 0, size, size))
	work.Runs(size*size, func(from, to int) {
		for i := from; i < to; i++ {
			putNormal(m.Pix[4*i:], normals[0].values[i], normals[1].values[i], max(normals[2].values[i], leastOutward))
		}
	})
	return m
}
