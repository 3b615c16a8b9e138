package targets_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestAWideCellThatSetsTheExtentIsKeptForGodot(t *testing.T) {
	o, notes := testbed.Noting()
	p := testbed.Load(t, "{size: 64, cell: 150, layers: [{}], palette: gray, material_size: 256}")
	m := fixture.Must(pipeline.Build(t.Context(), p, t.TempDir(), pipeline.BuildOptions{Options: o, Target: pipeline.Godot}))
	testbed.WantNote(t, "a cell of 150 m", notes, "change the extent or the cell")
	if m.Size != [2]int{64, 64} || m.Extent[0] != 63*150 {
		t.Errorf("%v samples span %v m", m.Size, m.Extent)
	}
}
