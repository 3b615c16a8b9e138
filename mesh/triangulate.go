package mesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/terrain/terrain/heightmap"
)

// Options say how closely a mesh follows its grid. The zero value keeps every
// sample.
type Options struct {
	// MaxError is the largest vertical distance, in metres, between any sample
	// and the mesh. With 0 and no MaxTriangles the mesh is the full grid.
	MaxError float64
	// MaxTriangles, unless 0, ends the work early, even if the error is still above
	// MaxError. The mesh may have slightly fewer triangles, if that gives a lower error.
	MaxTriangles int
	// Thorough takes several times as long, to move and remove vertices. On natural
	// ground it gives a little over half the triangles for an error, or half the error
	// for a budget.
	Thorough bool
	// BorderError, unless nil, makes the mesh a tile. Each of its four borders
	// is simplified to this error from its own samples alone, and 0 keeps them
	// all. Neighbours with the same BorderError therefore share their border
	// vertices, whatever their other options. It may not exceed MaxError, except
	// where MaxTriangles is the only limit.
	BorderError *float64
}

// Triangulate returns a surface whose vertices are samples of g, and the largest
// vertical distance between it and any sample, in metres.
//
// The mesh has only Positions and Triangles. Its south-west corner is at
// x = y = 0, and z is the height. It is the same on every machine. A grid with
// a sample that is NaN or infinite is refused.
func Triangulate(ctx context.Context, g *heightmap.Grid, o Options) (m *Mesh, reached float64, err error) {
	if err := errors.Join(checkGrid(g), o.check()); err != nil {
		return nil, 0, err
	}
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	if o.MaxError == 0 && o.MaxTriangles == 0 {
		return fullGrid(g), 0, nil
	}
	s, err := newSimplifier(g, o)
	if err != nil {
		return nil, 0, err
	}
	t, err := s.run(ctx, cmp.Or(o.MaxTriangles, noBudget), o.Thorough)
	if err != nil {
		return nil, 0, err
	}
	return t.index(g), float64(max(t.worst(), s.borderReached)), nil
}

func (o Options) check() error {
	switch {
	case !(o.MaxError >= 0):
		return fmt.Errorf("the maximum error is %g; it must be 0 or more", o.MaxError)
	case o.MaxTriangles < 0 || o.MaxTriangles == 1:
		return fmt.Errorf("the triangle budget is %d; it must be 2 or more", o.MaxTriangles)
	case o.BorderError == nil:
		return nil
	case !(*o.BorderError >= 0):
		return fmt.Errorf("the border error is %g; it must be 0 or more", *o.BorderError)
	case *o.BorderError > o.MaxError && (o.MaxError > 0 || o.MaxTriangles == 0):
		return fmt.Errorf("the border error, %g, may not exceed the maximum error, %g", *o.BorderError, o.MaxError)
	}
	return nil
}

// maxHeight keeps errors within float32. Anything beyond it marks missing data.
const maxHeight = 1e30

func checkGrid(g *heightmap.Grid) error {
	if err := g.Check(); err != nil {
		return err
	}
	w, h := g.Rect.Dx(), g.Rect.Dy()
	switch {
	case min(w, h) < 2 || max(w, h) > heightmap.MaxSide:
		return fmt.Errorf("the grid is %dx%d; a mesh needs 2 to %d samples a side", w, h, heightmap.MaxSide)
	case g.Cell*float64(max(w, h)) > math.MaxFloat32:
		return fmt.Errorf("the cell size is %g m, which is too large for a mesh", g.Cell)
	}
	for i, z := range g.Data {
		if !(-maxHeight < z && z < maxHeight) {
			return fmt.Errorf("the sample in column %d of row %d is %g, which is not a height", i%w, i/w, z)
		}
	}
	return nil
}
