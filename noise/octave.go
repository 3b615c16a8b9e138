package noise

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// An octave is one wavelength of a noise.
type octave struct {
	still     sheet
	amplitude float32
	// perWave is the frequency along x and y, in wavelengths for each unit of length.
	perWave [2]float64
	// precise is false if the octave is so fine that its period or warp, in cells, exceeds the limits below.
	precise bool
	// An animated octave blends slices, which are independent lattices spaced evenly in time.
	// rate is the slices in a unit of time. slices is their number in a loop, or 0 if there is no loop.
	rate, slices float64
}

// A sheet is one lattice of noise. An octave is the weighted sum of its sheets.
type sheet struct {
	rulers [2]ruler
	weight float32
}

// A ruler converts positions along one axis to cells of a lattice.
type ruler struct {
	perUnit, offset float64
	first           int64
	locator
}

// The limits, in cells, within which an octave keeps its precision.
const (
	longestPeriod = 1 << 30
	farthestWarp  = 1 << 21
)

func (n *Noise) newOctave(index int, wavelength, longest, amplitude float64) octave {
	o := octave{still: sheet{weight: 1}, amplitude: float32(amplitude), precise: true}
	for axis, period := range n.options.Period {
		r := n.newRuler(axis, wavelength, period, exact.Seed(exact.Seed(n.options.Seed, uint64(index)), uint64(axis)))
		o.still.rulers[axis], o.perWave[axis] = r, r.perUnit/n.kind.cells[axis]
		o.precise = o.precise && period*r.perUnit < longestPeriod && n.options.Warp.Strength*r.perUnit < farthestWarp
	}
	// Fine detail changes faster, but not so fast that it flickers.
	if o.rate = float64(2 * math.Sqrt(min(longest/wavelength, 1e6))); n.options.Loop > 0 {
		o.slices = max(math.Round(o.rate*n.options.Loop), 3)
	}
	return o
}

func (n *Noise) newRuler(axis int, wavelength, period float64, seed uint64) ruler {
	// The offset keeps the zeros of different octaves apart.
	r := ruler{perUnit: n.kind.cells[axis] / wavelength, offset: float64(float64(seed>>40) / (1 << 24)), first: int64(n.kind.first[axis])}
	if period > 0 {
		cells := float64(n.kind.repeat * max(math.Round(period*r.perUnit/n.kind.repeat), 1))
		r.perUnit, r.period = cells/period, uint32(min(cells, longestPeriod))
		r.perPeriod = 1 / float32(r.period)
	}
	r.salt, r.stride, r.hashes = uint32(seed), [2]uint32{0x9e3779b1, 0x85ebca77}[axis], n.kind.hashes[axis]
	r.perShift = float32(min(n.options.Warp.Strength*r.perUnit, farthestWarp))
	r.fade = fades[slices.IndexFunc(fades, func(f fade) bool { return f.name == n.options.Fade })].terms
	return r
}

// measure returns the first cell that a sample at the position reads, and how far
// into its own cell the sample lies. Keeping cell and fraction separate makes the noise
// as precise far from the origin as near it.
func (r *ruler) measure(position float64) (cell uint32, fraction float32) {
	t := float64(position*r.perUnit) + r.offset
	if !(math.Abs(t) < 1<<62) {
		t = 0 // converting it would differ between machines
	}
	floor := math.Floor(t)
	whole := int64(floor) + r.first
	if r.period > 0 {
		whole = exact.Mod(whole, int64(r.period))
	}
	return uint32(whole), float32(t - floor)
}

// visibility fades an octave out as a grid with the given steps grows too coarse
// for it: from 3 samples to a wavelength down to 1.5.
func (o *octave) visibility(step [2]float64) float32 {
	return float32(exact.Smoothstep(1.5, 3, 1/max(math.Abs(step[0])*o.perWave[0], math.Abs(step[1])*o.perWave[1], 1e-300)))
}

// slicesAtOnce is how many of an octave's slices of time overlap.
const slicesAtOnce = 3

// sheets appends an octave's sheets at the given time. With a probe of 1 or 2,
// they are shifted a slopeStep east or south.
func (n *Noise) sheets(to []sheet, o *octave, time float64, probe int) []sheet {
	s := o.still
	if probe > 0 {
		s.rulers[probe-1].offset += float64(slopeStep * n.kind.cells[probe-1])
	}
	if !n.options.Animated {
		return append(to, s)
	}
	first, weights := moment(time, o.rate, o.slices, n.options.Loop, s.rulers[0].salt)
	// A blend of slices has less contrast than one slice, and norm restores most of it.
	// Cellular noise blends its points' positions instead, so its weights must sum to 1.
	norm := float32(1.27)
	if n.drifts() {
		norm = 1
	}
	for i, weight := range weights {
		slice := s
		slice.weight, slice.rulers[1].salt = float32(weight*norm), uint32(exact.Seed(uint64(s.rulers[1].salt), first[i]))
		to = append(to, slice)
	}
	return to
}

// moment returns the slices around a time, and their weights. The weights are raised
// cosines. Their sum is 1, and the sums of their squares and of their squared slopes are
// constant too, so that neither contrast nor speed pulses.
func moment(time, rate, slices, loop float64, salt uint32) (which [slicesAtOnce]uint64, weights [slicesAtOnce]float32) {
	if slices > 0 {
		turns := time / loop
		time, rate = turns-math.Floor(turns), slices
	}
	t := float64(time*rate) + float64(float64(salt>>16)/(1<<16))
	if !(math.Abs(t) < 1<<62) {
		t = 0
	}
	for i := range which {
		if which[i] = uint64(int64(math.Floor(t)) + int64(i)); slices > 0 {
			which[i] %= uint64(slices)
		}
	}
	for i := range weights {
		_, cos := exact.SinCos(float64(120 * (t - math.Floor(t) + 0.5 - float64(i))))
		weights[i] = float32((1 + cos) / 3)
	}
	return which, weights
}
