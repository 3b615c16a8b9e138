package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/presets"
)

// river builds a placed river: its course, its levels, its channel, and the streams that join it.
func (b *builder) river(keys *presets.River) error {
	points, err := b.course(func() ([]plane.Point, error) { return b.riverCourse(keys) })
	if err != nil {
		return err
	}
	d := descent{keys: keys, captureReach: float64(1.5*keys.Width) + clearanceReach/2}
	d.points, d.parent, d.receiver = b.joinEnds(points, keys)
	d.rank(b.near(plane.BoxOf(d.points...).Grown(d.captureReach + keys.Width)))
	if err := b.descend(&d); err != nil {
		return err
	}
	m := newStream(keys.Name, b.stations(d))
	m.path, m.label, m.isDry, m.stopsShort = b.path, b.label, keys.Dry, d.stopsShort
	v := valley{stream: m, ragged: raggedness(keys), isHeldUp: d.isHeldUp}
	v.goesOn = [2]bool{d.joined[0], d.joined[len(d.points)-1]}
	if err := b.measureBanks(&v); err != nil {
		return err
	}
	v.addFloodPlain(keys)
	// A wash may end in a sink, but the hollow behind a raised floor is silted up.
	b.silting.isMeant = func(plane.Point) bool { return keys.Dry && !d.isHeldUp }

	bounds := b.channel(v, featureSet{}).box
	b.noteCovered(bounds, func(at plane.Point) bool { return m.line.Foot(at, m.widest).Distance < m.widest/2 })
	captured := filter(b.near(bounds).streams, func(o *stream) bool {
		return !slices.Contains(d.greater.streams, o) && !slices.Contains(d.blocking, o)
	})
	const dryWidths = 30 // the longest bed that a captured stream leaves dry, in river widths
	return b.capture(body{
		basin: func(kept featureSet) edit { return b.channel(v, kept) }, nearest: m.nearestStation,
		captureReach: d.captureReach, longestDryBed: dryWidths * keys.Width,
	}, captured, func() {
		if m.isDry {
			b.washes = append(b.washes, m)
		} else {
			b.add(m)
		}
	})
}

// raggedness says how much a river's width and banks vary: 0 for a canal, and 1 from the default wander up.
func raggedness(keys *presets.River) float64 { return min(float64(2*keys.Wander), 1) }

// nearestStation returns the station nearest to a place, and how far the place lies outside the water.
func (m *stream) nearestStation(at plane.Point) (hydro.Station, float64) {
	foot := m.line.NearestFoot(at)
	return m.stations[foot.Segment+int(foot.Share+0.5)], foot.Distance - float64(foot.Of(m.widths)/2)
}

// stations gives each point of a river its width and depth. A river starts narrow, at a spring, unless it
// flows out of other water or comes over the edge of the terrain.
func (b *builder) stations(d descent) []hydro.Station {
	points, keys := d.points, d.keys
	// A spring has this share of the full width, which the river reaches after this many widths.
	const spring, widths = 0.3, 10
	isSpring := keys.Wander > 0 && !d.joined[0] && b.footprint().Grown(-keys.Width).Holds(points[0])
	along, stations := plane.Along(points), make([]hydro.Station, len(points))
	for i, at := range points {
		share := 1.0
		if isSpring {
			share = exact.Lerp(spring, 1, exact.Smoothstep(0, min(widths*keys.Width, along[len(along)-1]/4), along[i]))
		}
		// Wide, shallow riffles alternate with narrow, deep pools: their spacing in widths, and the change of width.
		const riffles, swelling = 9, 0.2
		wide := varied(1, swelling*raggedness(keys), b.noiseAt(at, float64(riffles*keys.Width)))
		stations[i] = hydro.Station{
			Place: at, Surface: float32(d.surfaces[i]),
			Width: float32(share * keys.Width * wide), Depth: float32(share * keys.Depth / wide),
		}
	}
	return stations
}

// addFloodPlain gives a valley a level floor, which narrows where the river is steep, deeply cut
// or on a hillside.
func (v *valley) addFloodPlain(keys *presets.River) {
	// The plain is this many river widths wide. The gradient steep halves that, and so does a cut of gorge metres.
	const widths, steep, gorge = 1.3, 0.04, 8
	const noPlain = 0.4 // the gradient of a hillside that leaves no room for one
	v.plain = make([]float64, len(v.points))
	for i := range v.plain {
		from, to := max(i-1, 0), min(i+1, len(v.points)-1)
		gradient := (v.surfaces[from] - v.surfaces[to]) / max(v.points[from].Distance(v.points[to]), 1e-9)
		v.plain[i] = float64(widths*v.ragged*keys.Width) / (1 + gradient/steep) / (1 + float64(v.cut[i]/gorge))
		v.plain[i] *= exact.Smoothstep(noPlain, 0, v.hillside[i])
	}
	const passes = 40
	smooth(v.plain, passes)
	smooth(v.cut, passes)
}

// noteDeadEnds gives a note for each placed river that ends on dry land.
func (b *builder) noteDeadEnds() {
	for _, m := range b.streams {
		mouth := m.mouth()
		isInland := b.footprint().Grown(-float64(mouth.Width)).Holds(mouth.Place) && mouth.Surface > float32(b.sea)
		goesOn := func(part *stream) bool { return part.label == m.label && part.mouth().Surface < mouth.Surface }
		if !m.isPlaced() || m.stopsShort || !isInland || slices.ContainsFunc(b.streams, goesOn) {
			continue
		}
		others := b.near(plane.BoxOf(mouth.Place))
		others.remove(m)
		if _, isWet := others.waterLevel(mouth.Place, float64(mouth.Width)); !isWet {
			b.path = m.path
			b.notef("%s ends on dry land at %s; take it on to the edge, the sea, a lake or another river",
				m.label, formatPoint(mouth.Place))
		}
	}
}
