package web

import (
	"context"
	"fmt"
	"image"
	"math"
	"net/http"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/output/export"
)

const (
	// meshCells is the most cells a side in the page's mesh of the whole terrain.
	meshCells = 512
	// A ring is a square window around the walker, of ringCells a side. Each ring's cells are
	// ringRatio times finer than the previous ring's.
	ringCells, ringRatio = 256, 4
	// Rings are added until their cells are under finestCell metres, about a footprint, or there are maxRings.
	finestCell, maxRings = 0.3, 6
	// A tree or rock is sent within sightPerMetre times its height, where it is some 15 pixels tall.
	sightPerMetre = 45
	// sightSpacings caps that distance, in spacings of the entry, which allows about 40,000 instances.
	sightSpacings = 100
)

// A ring gives the position and size of one sheet around the walker.
type ring struct {
	Width  int         `json:"width"`
	Height int         `json:"height"`
	Corner plane.Point `json:"corner"`
	Cells  [2]float64  `json:"cells"`
}

// A stand is the instances of one scatter entry, or the planks of bridges.
type stand struct {
	Form  model.Form `json:"form"`
	Count int        `json:"count"`
}

// surroundings sends what a walker sees nearby: a header, ever finer sheets around the place, and
// then each stand's instances as five float32 each: east, south, height, yaw and size. Last come each
// sheet's weights of materials, and each entry's poses as five float32 each: variant, sink and up vector.
func (s *Server) surroundings(ctx context.Context, w http.ResponseWriter, r request) error {
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	extent := v.Frame.Extent
	if min(r.At[0], r.At[1]) < 0 || r.At[0] > extent[0] || r.At[1] > extent[1] {
		return fmt.Errorf("%v is off the map; choose a place from [0 0] to %v", r.At, extent)
	}
	rings, stands := []ring{}, []stand{}
	var arrays, looks []any
	for side := meshCells * ringRatio; len(rings) < maxRings; side *= ringRatio {
		fine := v.WithCells(v.Frame.WithSide(side).Cells)
		where, near, weights, err := ringAround(ctx, fine, r.At)
		if err != nil {
			return err
		}
		rings, arrays = append(rings, where), append(arrays, near.surface.Data, near.texels)
		looks = append(looks, weights)
		if where.Cells[0] < finestCell {
			break
		}
	}
	heights, err := v.Heights(ctx, v.Bounds())
	if err != nil {
		return err
	}
	for i, entry := range v.Entries() {
		values, err := instancesAround(ctx, v.Terrain, i, heights, r.At)
		if err != nil {
			return err
		}
		stands, arrays = append(stands, stand{entry.Form, len(values)}), append(arrays, values)
		looks = append(looks, posesOf(v.Terrain, entry, heights, values))
	}
	planks, err := bridgePlanks(ctx, v.Terrain, r.At)
	if err != nil {
		return err
	}
	stands, arrays = append(stands, stand{"plank", len(planks)}), append(arrays, planks)
	return sendArrays(w, map[string]any{"rings": rings, "stands": stands, "assets": assetsKey(v.Terrain)}, append(arrays, looks...)...)
}

func ringAround(ctx context.Context, t *cover.Terrain, at plane.Point) (_ ring, _ sheet, weights []byte, err error) {
	cell := t.Frame.Cell()
	// The window's corners are aligned to the samples of the previous, coarser ring.
	middle := image.Pt(int(at[0]/cell[0]), int(at[1]/cell[1])).Div(ringRatio).Mul(ringRatio)
	window := image.Rect(0, 0, 1, 1).Add(middle).Inset(-ringCells / 2).Intersect(t.Bounds())
	piece, err := export.NewPiece(ctx, t, window)
	if err != nil {
		return ring{}, sheet{}, nil, err
	}
	piece.WillPaint(export.Paints{Color: true})
	if weights, err = packedWeights(ctx, piece); err != nil {
		return ring{}, sheet{}, nil, err
	}
	near, err := newSheet(ctx, t, piece)
	return ring{window.Dx(), window.Dy(), t.Box(window).Min, cell}, near, weights, err
}

func instancesAround(
	ctx context.Context, t *cover.Terrain, entry int, heights *heightmap.Grid, at plane.Point,
) (values [][5]float32, err error) {
	e := t.Entries()[entry]
	sight := min(sightPerMetre*e.Size[1], sightSpacings*e.Spacing)
	box := plane.Box{Min: at, Max: at}.Grown(sight)
	err = t.Scatter(ctx, entry, box, heights, func(some []scatter.Instance) error {
		for _, in := range some {
			values = append(values, [5]float32{
				float32(in.East), float32(in.South), float32(in.Height), float32(in.Yaw), float32(in.Size),
			})
		}
		return nil
	})
	return values, err
}

// posesOf returns how each instance of an entry sits on the ground.
func posesOf(t *cover.Terrain, e scatter.Entry, heights *heightmap.Grid, instances [][5]float32) [][5]float32 {
	poses, steepen := make([][5]float32, len(instances)), t.Preset.Mesh.Exaggeration
	for i, in := range instances {
		at := image.Pt(int(float64(in[0])/heights.Cell), int(float64(in[1])/heights.Cell))
		east, north := heights.Gradient(min(at.X, heights.Rect.Max.X-1), min(at.Y, heights.Rect.Max.Y-1))
		pose := model.PoseOn(steepen*float64(east), -steepen*float64(north), e.Tilt)
		variant := model.VariantOf(float64(in[3]), e.Variants())
		poses[i] = [5]float32{float32(variant), float32(pose.Sink), float32(pose.Up[0]), float32(pose.Up[1]), float32(pose.Up[2])}
	}
	return poses
}

// bridgePlanks returns points along the decks of the bridges in sight, for a walker to stand on. Their size is the road's width.
func bridgePlanks(ctx context.Context, t *cover.Terrain, at plane.Point) (planks [][5]float32, err error) {
	if len(t.Preset.Features) == 0 { // the layout would trace every river for nothing
		return nil, nil
	}
	const planksPerWidth = 8 // close enough that a walker always stands on one
	layout, err := t.Layout(ctx)
	for _, road := range layout.Roads {
		sight := plane.Box{Min: at, Max: at}.Grown(sightSpacings * road.Width)
		for _, span := range road.Bridges {
			for i := span[0]; i < span[1]; i++ {
				from, rise := road.Points[i], road.Heights[i+1]-road.Heights[i]
				east, south := road.Points[i+1][0]-from[0], road.Points[i+1][1]-from[1]
				count, yaw := math.Ceil(planksPerWidth*math.Hypot(east, south)/road.Width), math.Atan2(east, -south)
				for k := 0.5; k < count && sight.Holds(from); k++ {
					share := k / count
					planks = append(planks, [5]float32{
						float32(from[0] + share*east), float32(from[1] + share*south),
						float32(road.Heights[i] + share*rise), float32(yaw * 180 / math.Pi), float32(road.Width),
					})
				}
			}
		}
	}
	return planks, err
}
