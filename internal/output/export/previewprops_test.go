package export_test

import (
	"image"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
)

// Level ground at 50 m, exaggerated four times, is level ground at 200 m, and its trees are no taller.
func TestAPreviewsTreesStandOnExaggeratedGround(t *testing.T) {
	t.Parallel()
	const trees = "scatter=[{name: pine, spacing: 120, size: [80, 80], clumps: 0}]"
	draw := func(overrides ...string) image.Image {
		return testbed.PreviewOf(t, testbed.LevelGround, "view: block", append(overrides, "palette=#c0c0c0")...)
	}
	tall := draw("elevation=[0, 400]", trees)
	shown := testbed.PictureChange(tall, draw("elevation=[0, 400]"), 0)
	testbed.WantBetween(t, "how much the trees change the picture", shown, 1, 255)
	lifted := draw("mesh.exaggeration=4", trees)
	testbed.WantNear(t, "exaggerated against truly tall", testbed.PictureChange(lifted, tall, 0), 0, shown/10)
}
