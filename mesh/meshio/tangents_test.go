package meshio

import (
	"archive/zip"
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"io/fs"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestVertexNormalsAreTrueUnderANormalMap(t *testing.T) {
	m, texture := lopsided(t, 1, 1)
	for _, f := range []Format{OBJ, GLB} {
		o := EncodeOptions{MaterialFile: "a.mtl", NormalFile: "a.png", NormalPNG: texture, BakedNormals: f == OBJ}
		got, want := readers[f](t, encode(t, m, f, o)), readers[f](t, encode(t, m, f, EncodeOptions{}))
		if !slices.EqualFunc(got, want, func(a, b corner) bool { return slices.Equal(a.normal, b.normal) }) {
			t.Errorf("%s: a map changes the normals", f)
		}
	}
}

// Level ground, seen from vertices that lean 37° east or north, leans as far the other way.
func TestABakedMapHoldsTheRemainder(t *testing.T) {
	m, _ := lopsided(t, 1, 1)
	level := image.NewNRGBA(image.Rect(0, 0, width+1, depth+1))
	draw.Draw(level, level.Rect, image.NewUniform(color.NRGBA{128, 128, 255, 255}), image.Point{}, draw.Src)
	for normal, want := range map[[3]float32][]float32{{0.6, 0, 0.8}: {52, 128, 230}, {0, 0.6, 0.8}: {128, 52, 230}} {
		m.Normals = slices.Repeat([][3]float32{normal}, len(m.Positions))
		for c := range slices.Chunk(fixture.Must(BakeNormals(m, level)).Pix, 4) {
			if !near([]float32{float32(c[0]), float32(c[1]), float32(c[2])}, want, 1.5) {
				t.Fatalf("under %v a texel is %v, want %v", normal, c, want)
			}
		}
	}
}

func TestOnlyASolidIsA3MFModel(t *testing.T) {
	all, _ := shapes(t)
	for shape, want := range map[string]string{"draped": `type="surface"`, "draped-solid": `type="model"`} {
		file := encode(t, all[shape], ThreeMF, EncodeOptions{})
		archive := fixture.Must(zip.NewReader(bytes.NewReader(file), int64(len(file))))
		if !bytes.Contains(fixture.Must(fs.ReadFile(archive, modelPath)), []byte(want)) {
			t.Errorf("%s lacks %s", shape, want)
		}
	}
}
