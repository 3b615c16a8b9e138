package pipeline_test

import (
	"context"
	"errors"
	"image"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// shift moves the ground west by its halo.
type shift struct{ metres float64 }

func (s shift) Key() string   { return "shift" }
func (s shift) Halo() float64 { return s.metres }

func (s shift) Apply(_ context.Context, g *heightmap.Grid, at pipeline.Frame) error {
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y; y++ {
		copy(g.Row(y), g.Row(y)[int(s.metres/at.Cell[0]):])
	}
	return nil
}

func TestACustomStepGetsItsHalo(t *testing.T) {
	t.Parallel()
	const base = "{size: 33, extent: 3200, normalize: false}"
	o := pipeline.Options{Steps: map[string]pipeline.Step{"shift": shift{300}}}
	moved := fixture.Must(pipeline.New(t.Context(), testbed.Load(t, base, "steps=[custom: {name: shift}]"), o))
	r := image.Rect(5, 5, 12, 9)
	if !testbed.Same(testbed.Window(moved, r), testbed.Window(testbed.Open(t, base), r.Add(image.Pt(3, 0)))) {
		t.Error("the window is not the ground three samples east")
	}
}

func TestFaultsOfCustomCodeAreNamed(t *testing.T) {
	t.Parallel()
	o := pipeline.Options{
		Sources: map[string]pipeline.Source{"rings": rings{0}, "unset": nil},
		Steps:   map[string]pipeline.Step{"wide": shift{math.Inf(1)}, "tilt": tilt{math.NaN()}},
	}
	for text, want := range map[string]string{
		"layers: [{custom: ring}]":      "test.yaml:1: layers.0: pipeline.Options.Sources has no ring; did you mean `rings`",
		"layers: [{custom: unset}]":     "has no unset",
		"layers: [{custom: rings}]":     "rings gave NaN",
		"steps: [custom: {name: wide}]": "wide has a halo of +Inf m",
		"steps: [custom: {name: tilt}]": "tilt gave NaN",
	} {
		_, err := pipeline.New(t.Context(), testbed.Load(t, text), o)
		testbed.WantError(t, err, want)
	}
	err := pipeline.Check(t.Context(), testbed.Load(t, "steps: [custom: {name: tilt}]"), pipeline.Options{})
	testbed.WantError(t, err, "tilt comes from a Go program")
}

func TestOtherCustomCodeIsAnotherTerrain(t *testing.T) {
	t.Parallel()
	p, dir, cache := testbed.Load(t, "{size: 9, layers: [{custom: rings}]}"), t.TempDir(), pipeline.NewCache(64<<20)
	with := func(wavelength float64) pipeline.Options {
		return pipeline.Options{Cache: cache, Sources: map[string]pipeline.Source{"rings": rings{wavelength}}}
	}
	a, b := fixture.Must(pipeline.New(t.Context(), p, with(4000))), fixture.Must(pipeline.New(t.Context(), p, with(7000)))
	if testbed.Same(testbed.Window(a, a.Bounds()), testbed.Window(b, b.Bounds())) {
		t.Error("the cache gave the first source's heights for the second")
	}
	o := testbed.ThreeByTwo("r32")
	o.Options = with(4000)
	testbed.WriteTiles(t, p, dir, o)
	o.Options = with(7000)
	_, err := pipeline.WriteTiles(t.Context(), p, dir, o)
	testbed.WantError(t, err, "another preset")
}

// A step or source that presets lists but no code implements would otherwise show only when a user tried it.
func TestEveryRowOfTheTableHasItsCode(t *testing.T) {
	t.Parallel()
	o := pipeline.Options{Steps: map[string]pipeline.Step{"tilt": tilt{}}}
	for field := range reflect.TypeFor[presets.Step]().Fields() {
		step := field.Tag.Get("key")
		if step == "custom" {
			step += ": {name: tilt}"
		}
		fixture.OK(t, pipeline.Check(t.Context(), testbed.Load(t, "steps: ["+step+"]"), o))
	}
}

func TestANilPresetIsRefused(t *testing.T) {
	t.Parallel()
	ctx, dir, o := t.Context(), t.TempDir(), pipeline.Options{}
	_, errNew := pipeline.New(ctx, nil, o)
	_, errBuild := pipeline.Build(ctx, nil, dir, pipeline.BuildOptions{ExactSize: true})
	_, errTiles := pipeline.WriteTiles(ctx, nil, dir, testbed.ThreeByTwo("r32"))
	_, errTexture := pipeline.WriteTexture(ctx, nil, dir+"/t.png", pipeline.TextureOptions{})
	_, errSheet := pipeline.WriteContactSheet(ctx, nil, dir+"/s.png", []presets.Seed{1}, o)
	for _, err := range []error{errNew, errBuild, errTiles, errTexture, errSheet, pipeline.Check(ctx, nil, o)} {
		testbed.WantError(t, err, "there is no preset")
	}
}

var errBoom = errors.New("boom")

// faulty is a source with a bug that only windows east of the first tile meet.
type faulty struct{}

func (faulty) Key() string { return "faulty" }

func (faulty) Fill(_ context.Context, g *heightmap.Grid, _ pipeline.Frame) error {
	if g.Rect.Min.X > 0 {
		panic(errBoom)
	}
	return nil
}

func TestAPanicWhileATileIsMadeReachesTheCaller(t *testing.T) {
	t.Parallel()
	o := testbed.ThreeByTwo("r32")
	o.Sources = map[string]pipeline.Source{"faulty": faulty{}}
	defer func() {
		err, _ := recover().(error)
		if !errors.Is(err, errBoom) || !strings.Contains(err.Error(), "makeAll") {
			t.Errorf("recovered %v, want the source's panic with the stack of a tile's worker", err)
		}
	}()
	testbed.WriteTiles(t, testbed.Load(t, "{normalize: false, layers: [{custom: faulty}]}"), t.TempDir(), o)
}
