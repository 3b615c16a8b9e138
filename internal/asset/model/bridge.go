package model

import (
	"errors"
	"math"
	"slices"
	"sort"
	"sync"
)

// A Crossing is where a bridge is wanted. Its places are in metres, with y up.
type Crossing struct {
	// Deck is the centre line of the road's surface, with at least two distinct points.
	Deck  [][3]float64
	Width float64
	// Ground returns the height of the land or the river's bed.
	Ground func(x, z float64) float64
}

// The measures that all bridges share, in metres.
const (
	// widestTimber is the width up to which a bridge is of timber. Wider ones are of stone.
	widestTimber = 4
	// deckLift is above the road, so that the two do not flicker where they meet.
	deckLift = 0.04
	// footing is how far piers and abutments go into the ground, which a coarse mesh may lower.
	footing = 1.5
	// mostSpans bounds the triangles of a very long bridge.
	mostSpans = 200
)

// Bridge returns a bridge at its true size, and the place of the model's origin. Its triangles
// grow with its length, so Budget does not bind it. All bridges share their skins.
func Bridge(c Crossing, seed uint64) (m *Model, origin [3]float64, err error) {
	if len(c.Deck) == 0 || c.Ground == nil || !(c.Width > 0) || math.IsInf(c.Width, 0) {
		return nil, origin, errors.New("a bridge needs a deck, a positive width, and the ground beneath it")
	}
	origin = c.Deck[len(c.Deck)/2]
	d := deck{half: float32(c.Width / 2), ground: func(p vec) float32 {
		return float32(c.Ground(origin[0]+float64(p[0]), origin[2]+float64(p[2])) - origin[1])
	}}
	for _, at := range c.Deck {
		d.add(vec{float32(at[0] - origin[0]), float32(at[1]-origin[1]) + deckLift, float32(at[2] - origin[2])})
	}
	if slices.ContainsFunc(d.points, vec.isWild) || d.length() == 0 {
		return nil, origin, errors.New("a bridge's deck needs two distinct and finite points")
	}
	build := d.stoneBridge
	if c.Width <= widestTimber {
		build = d.timberBridge
	}
	m = new(Model)
	for level := range Levels {
		m.Levels[level] = build(level, newRNG(seed, 0))
	}
	return m.measure(), origin, nil
}

// The skins of bridges are made once, since a terrain may have dozens of bridges.
var (
	masonrySkin = sync.OnceValue(func() *Skin {
		return coursedStone(newRNG(0, 0), "masonry", masonryStones, masonryCourses, vec{0.29, 0.28, 0.24})
	})
	pavingSkin = sync.OnceValue(func() *Skin { return coursedStone(newRNG(0, 1), "paving", 14, 20, vec{0.22, 0.205, 0.185}) })
	timberSkin = sync.OnceValue(func() *Skin { return weatheredWood(newRNG(0, 2), vec{0.24, 0.18, 0.125}) })
)

// A deck is a bridge's centre line, measured along its length.
type deck struct {
	points    []vec
	distances []float32
	half      float32
	ground    func(vec) float32
}

func (d *deck) add(p vec) {
	var distance float32
	if n := len(d.points); n > 0 {
		if distance = d.length() + p.sub(d.points[n-1]).level().length(); distance == d.length() {
			return
		}
	}
	d.points, d.distances = append(d.points, p), append(d.distances, distance)
}

func (d *deck) length() float32 { return d.distances[len(d.distances)-1] }

// centre returns the point at a distance along the deck. The line runs on straight past its ends.
func (d *deck) centre(distance float32) vec {
	i := sort.Search(len(d.points)-2, func(i int) bool { return d.distances[i+1] >= distance })
	return d.points[i].mix(d.points[i+1], (distance-d.distances[i])/(d.distances[i+1]-d.distances[i]))
}

// at returns a point that is to the right of the deck's centre, and above it.
func (d *deck) at(distance, right, above float32) vec {
	const smoothing = 1.5 // rounds the corners of the line
	forward := d.centre(distance + smoothing).sub(d.centre(distance - smoothing)).level().unit()
	return d.centre(distance).along(forward.cross(up), right).along(up, above)
}

// clearance returns the height of the deck above the lowest ground across it.
func (d *deck) clearance(distance float32) float32 {
	lowest := min(d.ground(d.at(distance, -d.half, 0)), d.ground(d.centre(distance)), d.ground(d.at(distance, d.half, 0)))
	return max(d.centre(distance)[1]-lowest, 0)
}

// pieces returns how many pieces of about some length make up the deck, from 1 to most.
func (d *deck) pieces(length float32, most int) int {
	return max(int(min(d.length()/length+0.5, float32(most))), 1)
}

// panel adds a flat face whose corners run counter-clockwise, unless it has no area.
func (p *Part) panel(corners [4]vec, uvs [4][2]float32, color vec) {
	const least = 1e-5
	normal := corners[2].sub(corners[0]).cross(corners[3].sub(corners[1]))
	if normal.length() < least {
		return
	}
	first := uint32(len(p.Positions))
	for i, corner := range corners {
		p.vertex(corner, normal.unit(), uvs[i], color)
	}
	p.quad(first, first+1, first+2, first+3)
}
