package targets_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestUnreal(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Unreal, testbed.Lopsided(t), "size=240")
	if m.Size != [2]int{253, 127} || !strings.Contains(testbed.FileNames(m.Files), "surface_ground.png surface_rock.png") {
		t.Errorf("%v: %s", m.Size, testbed.FileNames(m.Files))
	}
	var scale, location [3]float64
	fixture.Must(fmt.Sscanf(testbed.Setting(m, "Scale"), "X %g, Y %g, Z %g", &scale[0], &scale[1], &scale[2]))
	fixture.Must(fmt.Sscanf(testbed.Setting(m, "Location"), "X %g, Y %g, Z %g", &location[0], &location[1], &location[2]))
	picture := testbed.ReadPicture(filepath.Join(dir, "height.png")).(*image.Gray16)
	for at, want := range map[image.Point]float64{{0, 0}: 400, {252, 0}: 300, {252, 126}: 100} {
		if cm := location[2] + (float64(picture.Gray16At(at.X, at.Y).Y)-32768)/128*scale[2]; math.Abs(cm/100-want) > 0.01 {
			t.Errorf("%v would stand at %g cm, want %g m", at, cm, want)
		}
	}
	if green := testbed.ReadPicture(filepath.Join(dir, "normal.png")).At(9, 9).(color.RGBA).G; green < 180 || math.Abs(scale[0]*252-64000) > 0.1 {
		t.Errorf("ground that faces south has green %d; the scale is %v", green, scale)
	}
}
