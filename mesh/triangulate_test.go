package mesh_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/mesh"
)

func TestBoundAndBudgetHold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w, h := drawSize(t)
		g := drawGround(t, w, h)
		g.Rect = g.Rect.Add(image.Pt(-5, 70000))
		o := mesh.Options{MaxError: drawError(t), Thorough: rapid.Bool().Draw(t, "thorough")}
		if rapid.Bool().Draw(t, "budgeted") {
			o.MaxTriangles = rapid.OneOf(rapid.IntRange(2, 500), rapid.IntRange(4000, 9000)).Draw(t, "budget")
		}
		m, reached := triangulate(t, g, o)
		checkPromises(t, g, o, m, reached)
	})
}

// The hashes make CI on other architectures a test of the same bytes everywhere.
func TestSeveralBlocksEachWay(t *testing.T) {
	g := hills(530, 400, 200, 1)
	for _, c := range []struct {
		options mesh.Options
		hash    string
	}{
		{mesh.Options{MaxError: 0.5}, "4da6e0a0b936"},
		{mesh.Options{MaxTriangles: 9000}, "e49cbccbb5c5"},
		{mesh.Options{MaxError: 1, Thorough: true}, "7821ad9cc7c4"},
		{mesh.Options{MaxTriangles: 3500, Thorough: true, BorderError: new(0.5)}, "7137e3a1205f"},
	} {
		before := runtime.GOMAXPROCS(1)
		alone, _ := triangulate(t, g, c.options)
		runtime.GOMAXPROCS(5)
		m, reached := triangulate(t, g, c.options)
		runtime.GOMAXPROCS(before)
		checkPromises(t, g, c.options, m, reached)
		if !reflect.DeepEqual(alone, m) {
			t.Errorf("%+v: the mesh depends on the number of threads", c.options)
		}
		if got := fmt.Sprintf("%.6x", sha256.Sum256(fmt.Append(nil, m))); got != c.hash {
			t.Errorf("%+v: hash %s, want %s", c.options, got, c.hash)
		}
	}
}

func TestPyramid(t *testing.T) {
	g := gridOf(5, 5, func(x, y int) float32 { return float32(2 - max(x-2, 2-x, y-2, 2-y)) })
	m, reached := triangulate(t, g, mesh.Options{MaxError: 0.1})
	want := [][3]float32{{0, 10, 0}, {10, 10, 0}, {5, 5, 2}, {0, 0, 0}, {10, 0, 0}}
	if !slices.Equal(m.Positions, want) || len(m.Triangles) != 4 || reached != 0 {
		t.Errorf("got %v with error %g, want four triangles between %v", m, reached, want)
	}
	// An error of exactly the limit is within it.
	if m, reached = triangulate(t, g, mesh.Options{MaxError: 2}); len(m.Triangles) != 2 || reached != 2 {
		t.Errorf("got %d triangles with error %g, want 2 with error 2", len(m.Triangles), reached)
	}
}

func TestNoLimitKeepsEverySample(t *testing.T) {
	m, _ := triangulate(t, gridOf(7, 4, func(_, _ int) float32 { return 0 }), mesh.Options{})
	if len(m.Positions) != 28 || len(m.Triangles) != 36 {
		t.Errorf("got %d vertices and %d triangles, want 28 and 36", len(m.Positions), len(m.Triangles))
	}
}

func TestPlanesNeedTwoTriangles(t *testing.T) {
	for _, c := range []struct{ w, h, tilt int }{{2, 2, 1}, {1025, 1025, 0}, {1300, 700, 1}, {heightmap.MaxSide, 2, 0}, {3, 5000, 1}} {
		g := gridOf(c.w, c.h, func(x, y int) float32 { return float32(c.tilt * (x - 2*y)) })
		for _, o := range []mesh.Options{{MaxError: 0.01}, {MaxTriangles: 1e6}} {
			if m, reached := triangulate(t, g, o); len(m.Triangles) != 2 || reached != 0 {
				t.Errorf("%+v, %+v: %d triangles with error %g", c, o, len(m.Triangles), reached)
			}
		}
	}
}

func TestLongestEdgesFindTheirSamples(t *testing.T) {
	for _, size := range []image.Point{{heightmap.MaxSide, 4}, {4, heightmap.MaxSide}} {
		g, o := hills(size.X, size.Y, 9000, 2), mesh.Options{MaxTriangles: 12}
		m, reached := triangulate(t, g, o)
		checkPromises(t, g, o, m, reached)
	}
}

func TestLargerBudgetsGiveLessError(t *testing.T) {
	g, best := hills(130, 130, 100, 1), math.Inf(1)
	for budget := 1000; budget < 1400; budget += 7 {
		_, reached := triangulate(t, g, mesh.Options{MaxTriangles: budget})
		if best = min(best, reached); reached > 1.05*best {
			t.Errorf("%d triangles leave an error of %g, where fewer left %g", budget, reached, best)
		}
	}
}

// Plain greedy insertion creeps along a cliff one sample at a time.
func TestBudgetIsNotWastedOnACliff(t *testing.T) {
	g := gridOf(700, 700, func(x, y int) float32 { return float32(min((x+y)/680, 1)) })
	o := mesh.Options{MaxTriangles: 600}
	m, reached := triangulate(t, g, o)
	checkPromises(t, g, o, m, reached)
	if reached != 0 {
		t.Errorf("%d triangles leave an error of %g", len(m.Triangles), reached)
	}
}

func TestThoroughSpendsItsBudgetOnSmoothGround(t *testing.T) {
	g := gridOf(300, 300, func(x, y int) float32 { return exact.Hypot(float32(x-140), float32(y-170)) })
	if m, _ := triangulate(t, g, mesh.Options{MaxTriangles: 400, Thorough: true}); len(m.Triangles) < 380 {
		t.Errorf("only %d of 400 triangles were used", len(m.Triangles))
	}
}

// A budget alone gives no limit to repair to, so it shows what plain greedy insertion does.
func TestFlipsSaveVertices(t *testing.T) {
	g := hills(200, 200, 100, 3)
	repaired, reached := triangulate(t, g, mesh.Options{MaxError: 0.3})
	if _, plain := triangulate(t, g, mesh.Options{MaxTriangles: len(repaired.Triangles) * 11 / 10}); plain <= reached {
		t.Errorf("a tenth more triangles reach an error of %g without flips, against %g", plain, reached)
	}
}

func TestAnAmpleBudgetCostsNoTriangles(t *testing.T) {
	for _, g := range []*heightmap.Grid{hills(120, 120, 100, 3), hills(520, 100, 100, 3)} {
		for _, o := range []mesh.Options{{MaxError: 0.3}, {MaxError: 0.4}, {MaxError: 0.5, Thorough: true}} {
			free, _ := triangulate(t, g, o)
			o.MaxTriangles = 1e5
			if m, _ := triangulate(t, g, o); len(m.Triangles) > len(free.Triangles)*103/100 {
				t.Errorf("%+v: %d triangles, but %d without a budget", o, len(m.Triangles), len(free.Triangles))
			}
		}
	}
}

func TestThoroughPays(t *testing.T) {
	g := hills(200, 200, 100, 3)
	quick, _ := triangulate(t, g, mesh.Options{MaxError: 0.3})
	thorough, _ := triangulate(t, g, mesh.Options{MaxError: 0.3, Thorough: true})
	if got, base := len(thorough.Triangles), len(quick.Triangles); got > base*6/10 {
		t.Errorf("%d triangles against %d, want at most 60%%", got, base)
	}
	_, base := triangulate(t, g, mesh.Options{MaxTriangles: 2000})
	if _, got := triangulate(t, g, mesh.Options{MaxTriangles: 2000, Thorough: true}); got > base*0.7 {
		t.Errorf("an error of %g against %g, want at most 70%%", got, base)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	good := hills(9, 9, 4, 1)
	with := func(z float64) *heightmap.Grid {
		g := good.Clone()
		g.Set(3, 2, float32(z))
		return g
	}
	for _, c := range []struct {
		grid    *heightmap.Grid
		options mesh.Options
		want    string
	}{
		{hills(1, 9, 4, 1), mesh.Options{}, "1x9"},
		{hills(heightmap.MaxSide+1, 2, 4, 1), mesh.Options{}, "16385"},
		{&heightmap.Grid{Rect: good.Rect, Cell: 1}, mesh.Options{}, "holds 0 samples"},
		{heightmap.New(good.Rect, 0), mesh.Options{}, "cell size"},
		{with(math.NaN()), mesh.Options{}, "column 3 of row 2 is NaN"},
		{with(-math.MaxFloat32), mesh.Options{MaxError: 1}, "not a height"},
		{good, mesh.Options{MaxError: -1}, "maximum error"},
		{good, mesh.Options{MaxError: math.NaN()}, "maximum error"},
		{good, mesh.Options{MaxTriangles: 1}, "budget"},
		{good, mesh.Options{MaxError: 1, BorderError: new(-1.0)}, "border error"},
		{good, mesh.Options{MaxError: 1, BorderError: new(2.0)}, "may not exceed"},
		{good, mesh.Options{BorderError: new(2.0)}, "may not exceed"},
		{good, mesh.Options{MaxTriangles: 29, BorderError: new(0.0)}, "needs 30 triangles"},
	} {
		if _, _, err := mesh.Triangulate(t.Context(), c.grid, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

// endsAfter is a context that is cancelled once it has been asked often enough.
type endsAfter struct {
	context.Context
	cancel func()
	polls  int
}

func (c *endsAfter) Err() error {
	if c.polls--; c.polls < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestCancelAtAnyStage(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	g := hills(520, 20, 30, 1)
	for _, o := range []mesh.Options{{MaxError: 1, Thorough: true}, {MaxTriangles: 4000}, {MaxTriangles: 300, Thorough: true}} {
		for polls := 0; ; polls += 1 + polls/3 {
			ctx, cancel := context.WithCancel(t.Context())
			m, _, err := mesh.Triangulate(&endsAfter{ctx, cancel, polls}, g, o)
			ended := ctx.Err() != nil
			cancel()
			if !ended && err == nil && polls > 0 {
				break
			}
			if !errors.Is(err, context.Canceled) || m != nil {
				t.Fatalf("%+v, cancelled after %d polls: got %v", o, polls, err)
			}
		}
	}
}
