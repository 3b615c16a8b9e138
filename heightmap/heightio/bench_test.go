package heightio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

// rough returns 2049² heights that compress as badly as real ones.
func rough() *heightmap.Grid {
	random := rand.New(rand.NewPCG(5, 6))
	return mapped(lopsided(image.Pt(2049, 2049), 0), func(v float32) float32 { return v + random.Float32() })
}

func BenchmarkEncode(b *testing.B) {
	g := rough()
	var file bytes.Buffer
	file.Grow(12 * len(g.Data))
	run := func(name string, write func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				file.Reset()
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("memcpy", func() error { return writeFloats(&file, g.Data) })
	for _, f := range writable() {
		run(string(f), func() error { return Encode(&file, g, f, EncodeOptions{}) })
	}
}

func BenchmarkDecode(b *testing.B) {
	g := rough()
	for _, f := range writable() {
		file := encode(b, g, f, EncodeOptions{})
		b.Run(string(f), func(b *testing.B) {
			for b.Loop() {
				decode(b, file, DecodeOptions{Format: f})
			}
		})
		if f == PNG {
			b.Run("standard-library", func(b *testing.B) {
				for b.Loop() {
					if _, err := png.Decode(bytes.NewReader(file)); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func hgtOf(g *heightmap.Grid) []byte {
	file := make([]byte, 0, 2*len(g.Data))
	for _, v := range g.Data {
		file = binary.BigEndian.AppendUint16(file, uint16(int16(v)))
	}
	return file
}

// BenchmarkJoinAndCrop takes 1025² samples from where four of nine SRTM tiles meet.
func BenchmarkJoinAndCrop(b *testing.B) {
	dir, tile := b.TempDir(), hgtOf(lopsided(image.Pt(3601, 3601), 1))
	var names []string
	for i := range 9 {
		names = append(names, filepath.Join(dir, fmt.Sprintf("N%02dE%03d.hgt", i/3, i%3)))
		fixture.OK(b, os.WriteFile(names[i], tile, 0o666))
	}
	const half = 512.0 / 3600
	o := DecodeOptions{Crop: &[4]float64{1 - half, 1 - half, 1 + half, 1 + half}}
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := Read(func(name string) (fs.File, error) { return os.Open(name) }, names, o)
		fixture.OK(b, err)
	}
}
