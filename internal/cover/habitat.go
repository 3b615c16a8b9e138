package cover

import (
	"cmp"
	"context"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/cover/zone"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// A niche is an entry's rule, made ready for one terrain.
type niche struct {
	presets.Scatter
	path   string
	seed   uint64
	ragged *noise.Noise
	// ground has a band for each measure that is limited.
	ground [measureCount]*band
	// water is of the distance to any, and feature of that to the zone.
	water, feature band
	zone           zone.Zone
	// built is the roads and pads that it keeps off, by the clearance.
	built     zone.Zone
	clearance band
	// staysDry is false if the keys ask for water.
	staysDry bool
}

func (s *ecology) newNiche(keys presets.Scatter, e scatter.Entry, path string) (n *niche, err error) {
	n = &niche{Scatter: keys, path: path, seed: e.Seed, zone: s.lines.features[keys.Feature]}
	lo, hi := s.Range()
	limit := func(m measure, span *presets.Span, all presets.Span, width float64) {
		if span != nil {
			n.ground[m] = new(newBand(keys, *span, all, func(float64) float64 { return width }))
		}
	}
	limit(heightMeasure, keys.Height, presets.Span{-1e7, 1e7}, float64(hi-lo)/8)
	limit(slopeMeasure, keys.Slope, presets.Span{0, 90}, 10)
	limit(flowMeasure, keys.Flow, presets.Span{0, 1}, 0.2)
	limit(sedimentMeasure, keys.Sediment, presets.Span{0, 1}, 0.3)
	limit(curvatureMeasure, keys.Curvature, presets.Span{-1, 1}, 0.3)

	distances := func(span presets.Span) band { return newBand(keys, span, presets.Span{-endless, endless}, vagueness) }
	// Leaves may hang over a road, but no trunk or stone stands at its very edge.
	const verge = 1
	margin := verge + float64(e.Footprint(e.Size[1])/2)
	asked := s.askedFor(keys)
	water := *cmp.Or(keys.Water, &presets.Span{-endless, endless})
	n.staysDry = !asked["river"] && !asked["lake"] && !asked[anyWater]
	if n.staysDry {
		water[0] = max(water[0], min(margin, water[1]/2))
	}
	n.water, n.feature = distances(water), distances(*cmp.Or(keys.Distance, &onFeature))
	n.clearance = distances(presets.Span{margin, endless})
	if keys.Distance != nil && keys.Distance[0] >= 0 { // beside it is meant, however near
		n.clearance = distances(presets.Span{min(margin, keys.Distance[0]), endless})
	}
	if !asked["road"] {
		n.built = slices.Concat(s.lines.features["road"], s.lines.bridges)
	}
	if !asked["pad"] {
		n.built = slices.Concat(n.built, s.lines.features["pad"])
	}
	const raggedScale = 14 // spacings
	n.ragged, err = noise.New(noise.Options{
		Seed: plan.EdgeStream.From(e.Seed), Scale: raggedScale * e.Spacing, Octaves: 3, Period: s.Frame.Period(),
	})
	return n, err
}

// anyWater is asked for by a distance from water that is less than 0.
const anyWater = "water"

// askedFor returns the kinds of feature that an entry wants to stand on, itself or by its surface.
func (s *ecology) askedFor(keys presets.Scatter) map[string]bool {
	kinds := map[string]bool{}
	ask := func(w presets.Where) {
		kinds[anyWater] = kinds[anyWater] || w.Water != nil && w.Water[0] < 0
		if w.Feature != "" && !s.IsBank(w.Feature) && (w.Distance == nil || w.Distance[0] < 0) {
			for _, f := range s.Selected(w.Feature) {
				kinds[f.Kind()] = true
			}
		}
	}
	ask(keys.Where)
	for _, surface := range s.surfaces {
		// A verge lies under its road too, but is not meant for it.
		if surface.Name == keys.Surface && (surface.Distance == nil || surface.Distance[1] <= 0) {
			ask(surface.Where)
		}
	}
	return kinds
}

// habitat is the Habitat of a [scatter.Land].
func (s *ecology) habitat(ctx context.Context, entry int, box plane.Box) (scatter.Habitat, error) {
	n, period := s.niches[entry], s.Frame.Period()
	const slack = 1 // metres; keeps a distance that stops at the reach clear of every fade
	fresh := s.lines.fresh.Gauge(box, n.water.reach()+slack, period)
	built := n.built.Gauge(box, n.clearance.reach()+slack, period)
	feature := n.zone.Gauge(box, n.feature.reach()+slack, period)
	selects := n.Feature != "" && !s.IsBank(n.Feature)
	suits, err := s.suitability(ctx, entry, box)
	if err != nil || suits == nil || selects && feature.IsClear() && n.feature.fade[1] > 0 {
		return nil, err
	}
	ragged := new(raggedEdge)
	return func(at plane.Point) float64 {
		*ragged = raggedEdge{noise: n.ragged, at: at.Plus(s.Frame.Origin)}
		weight, sea := suits(at, ragged)
		if weight > 0 {
			weight *= n.water.weight(min(sea, fresh.Distance(at)), ragged)
			weight *= n.clearance.weight(built.Distance(at), ragged)
		}
		if weight > 0 && selects {
			weight *= n.feature.weight(feature.Distance(at), ragged)
		}
		return weight
	}, nil
}
