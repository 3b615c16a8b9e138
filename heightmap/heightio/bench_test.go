package heightio

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"testing"

	"github.com/terrain/terrain/heightmap"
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
