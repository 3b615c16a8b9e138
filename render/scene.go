package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/pixels"
	"github.com/terrain/terrain/mesh"
)

// A Scene is what there is to draw.
type Scene struct {
	// Mesh is an open surface in metres, as mesh.Triangulate returns it.
	Mesh *mesh.Mesh
	// Heights, stretched over the mesh, gives normals finer than its triangles,
	// and shadows. Without it the mesh is shaded by its own normals and colours.
	Heights *heightmap.Grid
	// Color is the ground's sRGB colour, and Water the depth of lakes and rivers.
	// Each is nil or has the size of Heights.
	Color *image.NRGBA
	Water *heightmap.Grid
	// SeaLevel, unless nil, floods the ground below it.
	SeaLevel *float64
	// Land, unless nil, carries a [Landscape] on to the horizon, and takes the mesh's
	// place in the view from the [Ground]. Without it the terrain ends in haze.
	Land Land
	// Props, unless nil, stand on the terrain.
	Props *Props
}

// Land is a terrain at any resolution, with what lies around it.
type Land interface {
	// Sample divides the terrain into cells, and returns a window of their corners.
	// Sample (0, 0) is the north-west corner. A window may reach beyond each edge, by
	// up to three times the terrain's extent.
	Sample(ctx context.Context, cells image.Point, window image.Rectangle) (Patch, error)
}

// A Patch is a window of land. Its fields are like those of a [Scene].
type Patch struct {
	Heights *heightmap.Grid
	Color   *image.NRGBA
	Water   *heightmap.Grid
}

// Props are the things that are not ground. Their places are metres east and south
// of the north-west corner, and a height.
type Props struct {
	Instances []Instance
	Bridges   []Bridge
}

// An Instance is a plant or a rock.
type Instance struct {
	Form                Form
	East, South, Height float32
	// Yaw is in degrees, and Size is how many metres tall a plant is, or how wide a rock.
	Yaw, Size float32
}

// A Form is the stand-in that is drawn for an [Instance].
type Form uint8

// The forms.
const (
	Conifer Form = iota
	Broadleaf
	Palm
	Bush
	Rock
	Grass
	formCount
)

// A Bridge is a deck along a line of at least two places.
type Bridge struct {
	Deck  [][3]float64
	Width float64
}

func (s Scene) patch() Patch { return Patch{s.Heights, s.Color, s.Water} }

func (s Scene) check() error {
	switch {
	case s.SeaLevel != nil && !finite(*s.SeaLevel):
		return fmt.Errorf("the sea level is %g", *s.SeaLevel)
	case s.Heights == nil && (s.Color != nil || s.Water != nil):
		return errors.New("a scene with colours or water needs heights too")
	case s.Heights == nil && (s.Land != nil || s.Props != nil):
		return errors.New("a scene with land or props needs heights too")
	case s.Heights == nil:
		return s.Mesh.Check()
	}
	return cmp.Or(s.patch().check(), s.Mesh.Check(), s.Props.check())
}

func (p Patch) check() error {
	switch {
	case p.Heights == nil || p.Heights.Rect.Dx() < 2 || p.Heights.Rect.Dy() < 2:
		return errors.New("the heights need at least 2 samples a side")
	case p.Color != nil && p.Color.Rect.Size() != p.Heights.Rect.Size(),
		p.Water != nil && p.Water.Rect.Size() != p.Heights.Rect.Size():
		return errors.New("the colours, water and heights differ in size")
	}
	return cmp.Or(p.Heights.Check(), cmp.Or(p.Water, p.Heights).Check(), pixels.Check(p.Color))
}

func (p *Props) check() error {
	if p == nil {
		return nil
	}
	for i, in := range p.Instances {
		if in.Form >= formCount || in.Size < 0 || !finite(float64(in.East+in.South+in.Height+in.Yaw+in.Size)) {
			return fmt.Errorf("instance %d is %+v; it needs a known form, finite numbers and no negative size", i, in)
		}
	}
	for i, b := range p.Bridges {
		isLost := func(at [3]float64) bool { return !finite(at[:]...) }
		if len(b.Deck) < 2 || b.Width <= 0 || !finite(b.Width) || slices.ContainsFunc(b.Deck, isLost) {
			return fmt.Errorf("bridge %d needs a positive width, and a deck of at least 2 finite places", i)
		}
	}
	return nil
}
