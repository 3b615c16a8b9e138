package cover_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func dressed(t *testing.T, input string, overrides ...string) (*cover.Terrain, fmt.Stringer) {
	notes := new(strings.Builder)
	o := plan.Options{Note: func(_, text string) { fmt.Fprintln(notes, text) }}
	return fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(testbed.Load(t, input, overrides...), o)))), notes
}

func materialNames(land *cover.Terrain) []string {
	return choices.Names(land.Materials(), func(m cover.Material) string { return m.Name })
}

// heaviestAt returns the material that has the most weight at each of some samples.
func heaviestAt(t *testing.T, land *cover.Terrain, places ...image.Point) (names []string) {
	weights := fixture.Must(fixture.Must(export.NewPiece(t.Context(), land, land.Bounds())).MaterialWeights(t.Context()))
	for at := range testbed.SamplesOf(land.Bounds()) {
		sum := 0
		for _, w := range weights {
			if w != nil {
				sum += int(w.GrayAt(at.X, at.Y).Y)
			}
		}
		if sum != 255 {
			t.Fatalf("the weights at %v sum to %d", at, sum)
		}
	}
	for _, at := range places {
		heaviest, most := "", uint8(0)
		for i, w := range weights {
			if w != nil && w.GrayAt(at.X, at.Y).Y > most {
				heaviest, most = land.Materials()[i].Name, w.GrayAt(at.X, at.Y).Y
			}
		}
		names = append(names, heaviest)
	}
	return names
}

// shore rises from a sea in the west, and has a road, a river, a lake and a pad.
const shore = `{extent: 400, size: 201, elevation: [-4, 12], layers: [{shape: linear, toward: 90}], features: [
  {pad: {center: [340, 60], radius: 15}}, {lake: {center: [280, 330], radius: 30}},
  {river: {through: [[400, 120], [60, 120]], width: 10, wander: 0}}, {road: {through: [[200, 200], [400, 200]], width: 8}}]}`

func TestEveryBuiltInPaletteNeedsAtMostEightMaterialsAndKeepsTheMainOnes(t *testing.T) {
	for name, want := range map[string][]string{
		"alpine": {"grass", "forest", "rock", "snow"}, "arctic": {"grass", "rock", "snow"},
		"temperate": {"grass", "forest", "rock", "sand"}, "tropical": {"grass", "leaves", "rock", "sand"},
		"volcanic": {"ash", "forest", "rock"}, "canyon": {"dirt", "sandstone"}, "badlands": {"clay", "sandstone"},
		"desert": {"sand", "sandstone"}, "lunar": {"ash"},
	} {
		land, notes := dressed(t, shore, "palette="+name)
		got := materialNames(land)
		isMissing := func(name string) bool { return !slices.Contains(got, name) }
		if len(got) > 8 || slices.ContainsFunc(append(want, "gravel"), isMissing) || strings.Contains(notes.String(), "material") {
			t.Errorf("%s has %v, and the notes %q; want %v and gravel for roads", name, got, notes, want)
		}
	}
}

// Keys: Paint.material Surface.material
func TestMaterialsLieWhereTheirSurfacesDo(t *testing.T) {
	for overrides, want := range map[string][]string{
		"paint=[{name: woods, cover: 0}]": {"sand", "gravel", "grass"},
		"paint=[{name: woods, cover: 0}, {name: road, material: asphalt}, {name: ground, material: clay}]": {"sand", "asphalt", "clay"},
		"surfaces=[{name: all, material: ash}, {name: old tarmac, feature: road}]":                         {"sand", "asphalt", "ash"},
	} {
		land, _ := dressed(t, shore, overrides)
		line := fixture.Must(land.Layout(t.Context())).Roads[0].Points
		middle := line[len(line)/2]
		sea, road, open := image.Pt(5, 100), image.Pt(int(middle[0]/2), int(middle[1]/2)), image.Pt(110, 20)
		if got := heaviestAt(t, land, sea, road, open); !slices.Equal(got, want) {
			t.Errorf("%s: the sea bed, the road and open ground are %v, want %v", overrides, got, want)
		}
	}
}

func TestABareRampIsGrassOnlyWhereItIsGreen(t *testing.T) {
	land, _ := dressed(t, `{size: 33, layers: [{shape: linear, toward: 90}], palette: ["#4a7030", "#4a7030", "#907050", "#907050"]}`)
	if got := heaviestAt(t, land, image.Pt(2, 9), image.Pt(30, 9)); !slices.Equal(got, []string{"grass", "dirt"}) {
		t.Errorf("green and brown ground are %v", got)
	}
}

func TestANinthMaterialGetsANote(t *testing.T) {
	var surfaces []string
	for _, name := range material.Names()[:9] {
		surfaces = append(surfaces, fmt.Sprintf("{name: my %s, material: %[1]s}", name))
	}
	land, notes := dressed(t, "{size: 33, layers: [{}], elevation: [5, 50]}", "surfaces=["+strings.Join(surfaces, ", ")+"]")
	testbed.WantNote(t, "nine materials", notes, "at most 8 materials")
	if got := materialNames(land); len(got) != 8 {
		t.Errorf("the materials are %v", got)
	}
}

// Keys: Material.color Material.normal Material.height Material.roughness Material.tile Preset.material_size
func TestOwnPicturesReachATargetTintedByThePalette(t *testing.T) {
	dir := t.TempDir()
	for name, c := range map[string]color.NRGBA{
		"c": {200, 200, 200, 255}, "n": {128, 218, 218, 255}, "h": {64, 64, 64, 255}, "r": {30, 30, 30, 255},
	} {
		picture := image.NewNRGBA(image.Rect(0, 0, 16, 16))
		draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
		testbed.WritePicture(t, filepath.Join(dir, name+".png"), picture)
	}
	preset := filepath.Join(dir, "p.yaml")
	fixture.OK(t, os.WriteFile(preset, []byte(`{size: 127, extent: 126, elevation: [5, 9], layers: [{}], material_size: 300,
  surfaces: [{name: "../Yard", palette: "#a04020", material: {color: c.png, normal: n.png, height: h.png, roughness: r.png, tile: 7}}]}`), 0o600))
	land, _ := dressed(t, preset)
	if all := land.Materials(); all[len(all)-1].Name != "own____yard" || all[len(all)-1].Tile != 7 {
		t.Fatalf("the materials are %+v", all)
	}
	out := t.TempDir()
	fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, preset), out, pipeline.BuildOptions{Target: pipeline.Unreal}))
	for name, want := range map[string][4]uint8{
		"materials/own____yard_color.png": {0xa0, 0x40, 0x20, 255}, "materials/own____yard_roughness.png": testbed.OpaqueGray(30),
		"materials/own____yard_normal.png": {128, 37, 218, 255}, // Unreal's green points down
		"material_own____yard.png":         testbed.OpaqueGray(255), "material_grass.png": testbed.OpaqueGray(0),
	} {
		testbed.WantColor(t, name, testbed.ReadPicture(filepath.Join(out, name)).At(50, 50), want)
	}
	if size := testbed.ReadPicture(filepath.Join(out, "materials/own____yard_height.png")).Bounds().Size(); size != image.Pt(300, 300) {
		t.Errorf("the height is %v", size)
	}
}

func TestAMissingPictureIsRefusedBeforeAnyWork(t *testing.T) {
	_, err := plan.New(testbed.Load(t, "layers: [{}]\npaint: [{name: rock, material: {color: nowhere.png}}]"), plan.Options{})
	testbed.WantError(t, err, "paint.0.material.color: there is no file nowhere.png")
}

func TestRocksAreStoneEvenWhereNoCliffShows(t *testing.T) {
	const low = "{size: 33, layers: [{}], elevation: [5, 50]}"
	for paint, want := range map[string]string{"": "rock", "material: sandstone": "sandstone"} {
		land, _ := dressed(t, low, "paint=[{name: rock, height: [500, 9000], "+paint+"}]")
		if got := land.RockMaterial().Name; got != want {
			t.Errorf("%q: loose rocks are %s, want %s", paint, got, want)
		}
	}
}

func TestABrokenPictureIsRefusedWhateverIsWritten(t *testing.T) {
	files := fstest.MapFS{"cut.png": {Data: []byte("\x89PNG\r\n\x1a\n")}}
	preset := testbed.Load(t, "{size: 9, layers: [{}], paint: [{name: rock, material: {color: cut.png}}]}")
	_, err := cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{Files: files})))
	testbed.WantError(t, err, "paint.0.material: cut.png")
}
