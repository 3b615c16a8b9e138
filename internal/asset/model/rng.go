package model

import "github.com/terrain/terrain/internal/base/exact"

// goldenAngle spreads shoots around a stem as plants do, with none above another.
const goldenAngle = 137.508

// An rng is a SplitMix64 generator.
type rng struct{ state uint64 }

func newRNG(seed, stream uint64) *rng { return &rng{exact.Seed(seed, stream)} }

func (r *rng) next() uint64 {
	r.state += 0x9e3779b97f4a7c15
	return exact.Scramble(r.state)
}

// fraction returns a number from 0 up to 1 from the top bits of a hash.
func fraction(hash uint64) float32 { return mul(float32(hash>>40), 1.0/(1<<24)) }

func (r *rng) between(low, high float32) float32 { return lerp(low, high, fraction(r.next())) }

// within returns a number that is at most limit from 0.
func (r *rng) within(limit float32) float32 { return r.between(-limit, limit) }

// about returns a number that differs from mean by at most a share of it.
func (r *rng) about(mean, spread float32) float32 { return mul(mean, 1+r.within(spread)) }

func (r *rng) chance(p float32) bool { return fraction(r.next()) < p }

// below returns a whole number from 0 to n-1.
func (r *rng) below(n int) int { return int(r.next() % uint64(n)) }

// inBall returns a point that is at most 1 from the origin.
func (r *rng) inBall() vec {
	for {
		if v := (vec{r.within(1), r.within(1), r.within(1)}); v.dot(v) <= 1 {
			return v
		}
	}
}

func (r *rng) direction() vec { return r.inBall().unit() }
