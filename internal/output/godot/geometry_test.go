package godot

import (
	"image"
	"math"
	"reflect"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
)

func TestAnInstanceIsTurnedTippedAndSunk(t *testing.T) {
	in := scatter.Instance{East: 5, South: 7, Height: 20, Yaw: 90, Size: 10}
	for pose, want := range map[model.Pose][12]float32{
		// A model faces -z, which a yaw of 90° turns to the east. Its x then points south.
		{Up: [3]float64{0, 0, 1}, Sink: 0.1}: {0, 0, -10, 5, 0, 10, 0, 19, 10, 0, 0, 7},
		// Tipped to the east, it faces down.
		{Up: [3]float64{0.6, 0, 0.8}}: {0, 6, -8, 5, 0, 8, 6, 20, 10, 0, 0, 7},
	} {
		for i, got := range transformOf(in, pose) {
			if math.Abs(float64(got-want[i])) > 1e-5 {
				t.Errorf("%v: value %d is %g, not %g", pose, i, got, want[i])
			}
		}
	}
}

func TestLeavesAreInZOrder(t *testing.T) {
	q := newQuadtree(plane.Box{Min: plane.Point{100, 0}, Max: plane.Point{140, 30}}, 9)
	for at, want := range map[plane.Point]int32{{100, 0}: 0, {110, 0}: 1, {100, 10}: 2, {125, 5}: 4, {115, 29}: 9, {140, 30}: 15} {
		if got := q.order(at); got != want {
			t.Errorf("%v is in leaf %d, not %d", at, got, want)
		}
	}
}

func TestPatchesIncludeTheirFarEdges(t *testing.T) {
	ramp := fixture.Grid(51, 10, 1, func(east, _ float64) float64 { return east })
	got, want := patchBounds(ramp, image.Rect(1, 0, 51, 10), 100), list{[]vec2{{1, 33}, {33, 50}}, []vec2{{1, 50}}, []vec2{{1, 50}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the bounds are %v, not %v", got, want)
	}
}

func TestNoTileLiesInTwoPieces(t *testing.T) {
	for _, c := range [][3]int{{511, 1, 511}, {4095, 1, 1024}, {192, 3, 64}, {8192, 2, 1024}, {3000, 2, 750}, {2050, 2, 1025}} {
		if got := tileSide(c[0], c[1]); got != c[2] {
			t.Errorf("%d cells in %d pieces give tiles of %d, not %d", c[0], c[1], got, c[2])
		}
	}
}

func TestBearingsRunClockwiseFromNorth(t *testing.T) {
	for step, want := range map[plane.Point]float64{{0, -1}: 0, {1, -1}: 45, {2, 0}: 90, {1, 1}: 135, {-1, 1}: 225, {-3, 0}: -90, {}: 0} {
		if got := bearingOf(step); math.Abs(got-want) > 1e-6 {
			t.Errorf("the bearing of %v is %g, not %g", step, got, want)
		}
	}
}
