package geomorph

import (
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// Options describe the rock and the climate. Packages erosion and presets
// explain them. Amounts run from 0 to 1, lengths are metres and angles degrees.
type Options struct {
	Strength, Sediment, Gullies, Crags, Strata, Rounding, Lakes, Rivers, Faults float64

	Spacing    float64
	Talus, Dip float64
	// Inflow is the catchment, in km², of a river that enters from beyond the edge.
	Inflow float64

	SeaLevel float64
	Seed     uint64
	Tileable bool
	// Draft routes on the coarsest level, whatever the spacing.
	Draft bool
}

// DefaultSpacing is the metres between the smallest valleys in soil-covered hills.
const DefaultSpacing = 200

// maxHeight is beyond any terrain, and below the values that files use for missing data.
const maxHeight = 1e15

func (o Options) check() error {
	amounts := []float64{o.Strength, o.Sediment, o.Gullies, o.Crags, o.Strata, o.Rounding, o.Lakes, o.Rivers, o.Faults}
	for _, amount := range amounts {
		if !(amount >= 0 && amount <= 1) {
			return fmt.Errorf("an amount of erosion is %g; each must be from 0 to 1", amount)
		}
	}
	if !(math.Abs(o.SeaLevel) <= maxHeight) {
		return fmt.Errorf("the sea level is %g, which is no height", o.SeaLevel)
	}
	if o.Strength > 0 && !(o.Talus >= 1 && o.Talus <= 85) {
		return fmt.Errorf("the talus slope is %g°; it must be from 1° to 85°", o.Talus)
	}
	if !(o.Spacing >= 1 && o.Spacing <= 1e6) {
		return fmt.Errorf("the spacing of valleys is %g m; it must be from 1 m to 1000 km", o.Spacing)
	}
	return nil
}

// maturity is how far the land has gone from the input: it rises smoothly from 0
// at no strength, and is nearly 1 from half strength on.
func (o *Options) maturity() float32 {
	young := float32(1 - o.Strength)
	return 1 - float32(young*young*young)
}

// drift is how far ridges and valleys may move from their places in the input, from 0 to 1.
func (o *Options) drift() float32 { return float32(exact.Smoothstep(0.1, 0.7, o.Strength)) }

// kept is the share of the input's fine detail that survives.
func (o *Options) kept() float32 { return float32(exact.Smoothstep(0.6, 0, o.Strength)) }

// talus is the gradient at which rock crumbles.
func (o *Options) talus() float32 { return float32(exact.Tan(o.Talus)) }

func (o *Options) spacing() float32 { return float32(o.Spacing) }

func (o *Options) sea() float32 { return float32(o.SeaLevel) }
