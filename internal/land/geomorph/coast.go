package geomorph

import (
	"context"
	"fmt"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// Waves describes the sea's work on a shore.
type Waves struct {
	// Cliffs and Beaches run from 0 to 1.
	Cliffs, Beaches float64
	// Wind is where the waves come from, in degrees clockwise from north.
	Wind float64
}

// Shored returns a model of m's bedrock after waves have worked on it. m comes from [New] or [NewUnworn].
func (m *Model) Shored(w Waves) *Model {
	return m.then(fmt.Sprint("waves", w), func(ctx context.Context, l level, rock *bedrock) (*bedrock, error) {
		coast, err := l.newCoastline(ctx, rock.height, w)
		out := *rock
		out.coast = coast
		return &out, err
	})
}

// A coastline is what waves have cut and built.
type coastline struct {
	// cliffs is how many metres each sample lies inland of the foot of the cliffs.
	cliffs *grid
	// beach is the surface of the sand, which shows where it is above the ground.
	beach *grid
}

// newCoastline wears the headlands back and fills the bays. It returns nil if there is no shore.
func (l level) newCoastline(ctx context.Context, z *grid, w Waves) (*coastline, error) {
	const (
		bayWidth    = 350 // metres; the scale at which a shore counts as a headland or a bay
		mostRetreat = 220
		berm        = 2.5 // metres; the height to which waves throw sand
		beachSlope  = 0.035
		deepestSand = 14
		backshore   = 0.004 // the gradient behind the berm
		widestSand  = 60    // metres that beaches grow seaward
		setBack     = 40    // metres that the cliff line moves out to sea where no cliff is cut
		// The weights of a shore's shape, the wind and the softness of its rock in its exposure to waves.
		ofShape, ofWind, ofRock = 0.6, 0.35, 0.8
		// Exposures: cliffs begin at calm and are full at wild. Sand stays below sandy plus Beaches.
		calm, wild, sandy = -0.25, 0.9, -0.6
	)
	if lo, hi := z.Range(); lo >= l.sea() || hi < l.sea() {
		return nil, nil
	}
	soft, err := l.pattern(ctx, waveStream, noise.Options{Scale: 3 * bayWidth, Octaves: 3}, z.Rect)
	if err != nil {
		return nil, err
	}
	// Lengths shrink on a small terrain, or waves would wash its island away.
	scale := min(l.side()*l.cell/(16*bayWidth), 1)
	inland := l.shoreDistance(z)
	smooth := l.blurred(inland, exact.Clamp(0.5*bayWidth*scale/l.cell, 1, 24))
	around, upwind := l.cutGrid(smooth, z.Rect.Inset(-1)), heading(float32(w.Wind)-90)
	c := &coastline{cliffs: l.grid(z.Rect), beach: l.grid(z.Rect)}
	width := z.Rect.Dx()
	each(z, func(i int) {
		at, stride := around.Index(z.Rect.Min.X+i%width, z.Rect.Min.Y+i/width), width+2
		seaward := point{around.Data[at-1] - around.Data[at+1], around.Data[at-stride] - around.Data[at+stride]}
		// A headland lies seaward of the smoothed shore, and a bay inland of it.
		juts := (inland.Data[i] - smooth.Data[i]) / max(0.1*bayWidth*scale, 0.3*l.cell)
		windward := seaward.dot(upwind) / (2 * l.cell)
		exposure := float32(ofShape*exact.Clamp(juts, -1.5, 1.5)) + float32(ofWind*windward) + float32(ofRock*soft.Data[i])
		retreat := float32(float32(w.Cliffs) * mostRetreat * scale * exact.Smoothstep(calm, wild, exposure))
		c.cliffs.Data[i] = inland.Data[i] - retreat + float32(setBack*scale*exact.Smoothstep(8*scale, 0, retreat))

		sheltered := exact.Smoothstep(-0.5, 0.1, float32(w.Beaches)+sandy-exposure) * min(float32(8*w.Beaches), 1)
		up := smooth.Data[i] + float32(float32(w.Beaches)*widestSand*scale) // metres up the beach
		sand := min(float32(beachSlope*up), berm+float32(backshore*up))
		sand = min(l.sea()+sand, z.Data[i]+deepestSand)
		buried := min(z.Data[i], l.sea()) - float32(0.3*l.cell) - berm
		near := exact.Smoothstep(2*bayWidth*scale, bayWidth*scale, exact.Abs(up))
		c.beach.Data[i] = exact.Lerp(buried, sand, min(sheltered*near*1.3, 1))
	})
	c.cliffs, c.beach = l.blurred(c.cliffs, 0.8), l.blurred(c.beach, 0.8)
	return c, nil
}

func (c *coastline) layBeaches(fill *grid) {
	if c != nil {
		each(fill, func(i int) { fill.Data[i] = max(fill.Data[i], c.beach.Data[i]) })
	}
}

// shoreDistance returns the metres from each sample to the shore, negative at sea.
func (l level) shoreDistance(z *grid) *grid {
	const far = 1e6 // cells; with so high a target, the march rises by exactly 1 per cell
	m := marcher{network: l.newNetwork(nil), laws: make([]slopeLaw, len(z.Data)), lower: make([]uint8, len(z.Data))}
	m.markEdges(z.Data)
	distance := l.grid(z.Rect)
	each(z, func(i int) {
		m.laws[i] = slopeLaw{target: far, limit: 1}
		m.state[i] = m.state[i]&onEdge | unfound
		here, nearest := z.Data[i]-l.sea(), float32(far)
		for k, j := range m.neighbours(int32(i)) {
			if there := z.Data[j] - l.sea(); (here < 0) != (there < 0) {
				nearest = min(nearest, distances[k]*here/(here-there))
			}
		}
		distance.Data[i] = nearest
	})
	for i, d := range distance.Data {
		if d < far {
			m.state[i] ^= unfound | outlet
		}
	}
	m.march(distance.Data, 0, 2*l.side())
	each(z, func(i int) { distance.Data[i] *= l.cell * float32(sign(z.Data[i]-l.sea())) })
	return distance
}

// cliffHeight returns the highest that ground may stand at a distance inland of a
// cliff's foot. Seaward of the foot lies the platform that the waves cut.
func (o *Options) cliffHeight(inland float32) float32 {
	const (
		face, platform        = 2.4, 0.03 // gradients
		awash, widestPlatform = 1.2, 300  // metres
		steepens              = 0.004     // per metre inland, so that a cliff clears the hills behind it
	)
	if inland < 0 {
		return o.sea() - awash + float32(platform*max(inland, -widestPlatform))
	}
	return o.sea() - awash + float32(face*inland*(1+float32(inland*steepens)))
}

// cutCliffs cuts a result back to the cliffs, whose line is roughened by noise
// down to the finest wavelength that the cells can show.
func (l level) cutCliffs(ctx context.Context, cells image.Point, inland *grid, g *ground, plain *grid) error {
	const frayed, farInland, ledgeWidth, ledgeHeight = 28, 400, 4, 14 // metres
	if nearest, _ := inland.Range(); nearest > farInland {
		return nil
	}
	shape := noise.Options{Scale: 140, Octaves: 7, Persistence: 0.62}
	ragged, err := l.patternOn(ctx, cells, waveStream, shape, inland.Rect)
	if err != nil {
		return err
	}
	each(inland, func(i int) {
		if inland.Data[i] > farInland {
			return
		}
		z := &g.height.Data[i]
		// Each bed of rock stands out by its own amount, which makes ledges.
		ledge := float32(ledgeWidth * exact.Beds(l.Seed, (*z-l.sea())/ledgeHeight))
		highest := l.cliffHeight(inland.Data[i] + float32(frayed*ragged.Data[i]) + ledge)
		if *z > highest {
			g.cover.Data[i] = exact.Lerp(g.cover.Data[i], -1, min(*z-highest, 1))
			*z, plain.Data[i] = highest, highest
		}
	})
	return nil
}
