package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"maps"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/base/raster"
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

// A furnishedLand is a Land that has materials and models of its own, as a preset's terrain does.
type furnishedLand interface {
	Kit() *kit.Kit
	// SampleWeights is like Sample, and adds the weight of each of the kit's materials. Weights sum to 255.
	// A material that is not in the window may have nil.
	SampleWeights(ctx context.Context, cells image.Point, window image.Rectangle) (Patch, []*image.Gray, error)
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
	Scatter []Scatter
	Bridges []Bridge
}

// A Scatter is plants or rocks of one kind. Only those that a picture can show are asked for.
type Scatter struct {
	Form Form
	// Tallest is the greatest size of any.
	Tallest float64
	// Sow passes visit the instances between two corners, one at a time and in a fixed order.
	Sow func(ctx context.Context, northWest, southEast [2]float64, visit func(Instance)) error
}

// An Instance is one plant or rock.
type Instance struct {
	East, South, Height float32
	// Yaw is in degrees, and Size is how many metres tall it is.
	Yaw, Size float32
}

// A Form is the kind of model that is drawn for a [Scatter].
type Form string

// The forms.
const (
	Conifer   Form = "conifer"
	Broadleaf Form = "broadleaf"
	Palm      Form = "palm"
	Bush      Form = "bush"
	Rock      Form = "rock"
	Grass     Form = "grass"
	Birch     Form = "birch"
	Cactus    Form = "cactus"
	DeadTree  Form = "dead_tree"
	Reed      Form = "reed"
	Fern      Form = "fern"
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
	return cmp.Or(p.Heights.Check(), cmp.Or(p.Water, p.Heights).Check(), raster.CheckColors(p.Color))
}

func (p *Props) check() error {
	if p == nil {
		return nil
	}
	for i, s := range p.Scatter {
		if _, ok := habits[s.Form]; !ok {
			return fmt.Errorf("scatter %d has the unknown form %q; choose from %v",
				i, s.Form, slices.Sorted(maps.Keys(habits)))
		}
		if s.Sow == nil || s.Tallest <= 0 || !finite(s.Tallest) {
			return fmt.Errorf("scatter %d needs a function to sow it, and a positive height for its tallest", i)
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
