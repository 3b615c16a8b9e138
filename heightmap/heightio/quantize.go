package heightio

import (
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// A quantizer maps a range of metres to the nearest of 65536 levels.
type quantizer struct {
	span     [2]float32
	perMetre float64
}

// newQuantizer returns the quantizer for span, or for g's own range if that is zero.
func newQuantizer(g *heightmap.Grid, span [2]float32) (quantizer, error) {
	if span == [2]float32{} {
		span[0], span[1] = g.Range()
	} else if err := checkRange(g, span); err != nil {
		return quantizer{}, err
	}
	q := quantizer{span: span}
	if span[1] > span[0] {
		q.perMetre = math.MaxUint16 / (float64(span[1]) - float64(span[0]))
	}
	return q, nil
}

func (q quantizer) level(v float32) uint16 {
	return uint16(float64((float64(v)-float64(q.span[0]))*q.perMetre) + 0.5)
}

// checkRange refuses a grid that would clip.
func checkRange(g *heightmap.Grid, span [2]float32) error {
	lo, hi := span[0], span[1]
	if !isFinite(float64(lo)) || !isFinite(float64(hi)) || lo > hi {
		return fmt.Errorf("%g m to %g m is not a range of heights", lo, hi)
	}
	if i := slices.IndexFunc(g.Data, func(v float32) bool { return v < lo || v > hi }); i >= 0 {
		return fmt.Errorf("%s is at %g m, outside the file's range of %g m to %g m",
			sampleName(g, i), g.Data[i], lo, hi)
	}
	return nil
}
