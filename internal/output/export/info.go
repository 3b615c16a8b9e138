package export

import (
	"context"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/cover"
)

// Info is a terrain in figures. Lengths are metres, slopes are degrees and
// shares run from 0 to 1.
type Info struct {
	Size        [2]int     `json:"size"`
	Extent      [2]float64 `json:"extent"`
	Cell        float64    `json:"cell"`
	HeightRange [2]float32 `json:"height_range"`
	MeanHeight  float64    `json:"mean_height"`
	// The slopes count only the land above the sea. Steep is the slope that
	// one sample in twenty exceeds.
	MedianSlope float64 `json:"median_slope"`
	SteepSlope  float64 `json:"steep_slope"`
	MaxSlope    float64 `json:"max_slope"`
	// Sea and FreshWater are the shares under the sea, and under lakes and rivers.
	Sea        float64 `json:"sea"`
	FreshWater float64 `json:"fresh_water"`
	// Walkable is the share of the land above the sea that is dry, and no steeper than 35°.
	Walkable float64 `json:"walkable"`
	// These three are explained at [erosion.Drainage].
	Undrained float64 `json:"undrained"`
	Concavity float64 `json:"concavity"`
	Straight  float64 `json:"straight"`
}

// steepestWalk is in degrees. Loose ground stands no steeper, and engines stop a character at about 45°.
const steepestWalk = 35

// Measure returns the figures of the whole terrain.
func Measure(ctx context.Context, t *cover.Terrain) (Info, error) {
	p, err := NewPiece(ctx, t, t.Bounds())
	if err != nil {
		return Info{}, err
	}
	t.Report("measuring", 0)
	g := p.heights
	info := Info{Size: *t.Preset.Size, Extent: t.Frame.Extent, Cell: g.Cell}
	info.HeightRange[0], info.HeightRange[1] = g.Range()

	const binsPerDegree = 10
	var bins [90*binsPerDegree + 1]int
	var sea, fresh, walkable int
	slopes, water := p.wideHeights().Slope().Crop(g.Rect), p.freshWater()
	for i, z := range g.Data {
		info.MeanHeight += float64(z)
		if z < float32(t.Preset.SeaLevel) {
			sea++
			continue
		}
		bins[int(float32(slopes.Data[i]*binsPerDegree)+0.5)]++
		if water.Data[i] > 0 {
			fresh++
		} else if slopes.Data[i] <= steepestWalk {
			walkable++
		}
	}
	slopeAt := func(share float64) float64 {
		bin := 0
		for seen := bins[0]; float64(seen) < share*float64(len(g.Data)-sea); seen += bins[bin] {
			bin++
		}
		return float64(bin) / binsPerDegree
	}
	samples := float64(len(g.Data))
	info.MeanHeight, info.Sea, info.FreshWater = info.MeanHeight/samples, float64(sea)/samples, float64(fresh)/samples
	info.Walkable = float64(walkable) / max(samples-float64(sea), 1)
	info.MedianSlope, info.SteepSlope, info.MaxSlope = slopeAt(0.5), slopeAt(0.95), slopeAt(1)

	drainage := erosion.Measure(g, t.Preset.SeaLevel)
	info.Undrained, info.Concavity, info.Straight = drainage.Undrained, drainage.Concavity, drainage.Straight
	return info, ctx.Err()
}
