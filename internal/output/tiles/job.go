package tiles

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/version"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// A job makes the tiles of one world.
type job struct {
	*plan.Plan
	world  *World // without its Tiles
	target targets.Profile
	folder *folder
	land   *cover.Terrain
	export *targets.Export
}

// A sizer returns a world's size in samples, given its settled layout and the cells of its first imported file.
type sizer func(layout Layout, fileCells image.Point) presets.Size

// newJob plans a world, and works out its fingerprint. It writes nothing.
func newJob(preset *presets.Preset, layout Layout, size sizer, o plan.Options) (j *job, err error) {
	j, o.Draft = &job{}, false
	layout, j.target, err = layout.settled()
	if err != nil {
		return nil, err
	}
	// The layout gives the size, so cell and extent cannot both hold. The extent does, since places depend on it.
	if givesCellAndExtent(preset) {
		withoutCell := *preset
		withoutCell.Cell, preset = nil, &withoutCell
	}
	j.Plan, err = plan.NewAt(preset, func(fileCells image.Point) presets.Size { return size(layout, fileCells) }, o)
	if err != nil {
		return nil, err
	}
	if layout.Target == targets.Print { // by default each tile fills the printer's bed
		cells := TileBounds(*j.Preset.Size, layout.Grid, 0, 0).Max.Sub(image.Pt(1, 1))
		width := float64(targets.PrintSide*layout.Grid[0]) * min(1, float64(cells.X)/float64(cells.Y))
		j.Preset.Mesh.Width = cmp.Or(j.Preset.Mesh.Width, &width)
	}
	j.target.Prepare(j.Preset)
	j.world = &World{
		Header: export.NewHeader(export.TilesKind), Inputs: j.InputsChecksum(), Layout: layout,
		Size: *j.Preset.Size, Extent: j.Frame().Extent, Preset: j.Preset,
	}
	recipe, err := j.world.recipe()
	j.world.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256([]byte(version.Identity()+recipe)))
	return j, err
}

func givesCellAndExtent(p *presets.Preset) bool { return p != nil && p.Cell != nil && p.Extent != nil }

// noteCell warns if the world lacks the cell that the preset asked for, and names a tile size that would keep it.
func (j *job) noteCell(asked float64) {
	const tolerance = 1e-5 // the note prints six digits
	w := j.world
	keepsCell := func(cells int) bool { return math.Abs(w.Extent[0]/float64(cells)/asked-1) < tolerance }
	if keepsCell(w.Size[0] - 1) {
		return
	}
	remedy := "without `extent`, the cell holds instead"
	other := w.Layout
	other.TileSize += int(math.Round(min(w.Extent[0]/asked/float64(w.Grid[0]), maxWorldSide))) - (w.side() - 1)
	// Tiles that are oblong, or fitted to Unreal, are not as wide as TileSize says.
	predictable := !j.target.JoinsTiles() && w.Size[0]-1 == w.Grid[0]*(w.side()-1)
	if _, _, err := other.settled(); err == nil && predictable && keepsCell(w.Grid[0]*(other.side()-1)) {
		remedy = fmt.Sprintf("a tile size of %d keeps the cell", other.TileSize)
	}
	j.NoteAtf("cell", "the tiles cover the extent of %g m, so samples are %.6g m apart, not %g; %s",
		w.Extent[0], j.Frame().Cell()[0], asked, remedy)
}

// checkTarget refuses a world that the target cannot import, and notes where the world differs from the request.
func (j *job) checkTarget() error {
	w := j.world
	if err := j.target.CheckWorld(j.Plan, w.grid()); err != nil {
		return err
	}
	if size := w.mapBounds(0, 0).Size(); j.target.JoinsTiles() && size != image.Pt(w.TileSize, w.TileSize) {
		j.Notef("using tiles of %s, the nearest to %d that add up to a size that %s imports",
			export.Dimensions(size), w.TileSize, w.Target)
	}
	if j.Preset.Mesh.Surround && w.count() > 1 {
		j.Notef("tiles get no surround; `terrain mesh --surround` writes one for the whole world")
	}
	return nil
}
