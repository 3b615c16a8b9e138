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

// A niche is the rules of one scatter entry, prepared for one terrain.
type niche struct {
	presets.Scatter
	path   string
	seed   uint64
	ragged *noise.Noise
	// ground has a band for each measure that is limited.
	ground [measureCount]*band
	// water limits the distance to any water. feature limits the distance to zone, which is the feature that the entry names.
	water, feature band
	zone           zone.Zone
	// built is the roads and pads that the entry keeps off, and clearance is by how far.
	built     zone.Zone
	clearance band
	// staysDry is false only if the entry asks to stand in water.
	staysDry bool
}

func (e *ecology) newNiche(keys presets.Scatter, entry scatter.Entry, path string) (n *niche, err error) {
	n = &niche{Scatter: keys, path: path, seed: entry.Seed, zone: e.lines.features[keys.Feature]}
	lo, hi := e.Range()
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
	margin := verge + float64(entry.Footprint(entry.Size[1])/2)
	asked := e.askedFor(keys)
	water := *cmp.Or(keys.Water, &presets.Span{-endless, endless})
	n.staysDry = !asked["river"] && !asked["lake"] && !asked[anyWater]
	if n.staysDry {
		water[0] = max(water[0], min(margin, water[1]/2))
	}
	n.water, n.feature = distances(water), distances(*cmp.Or(keys.Distance, &onFeature))
	n.clearance = distances(presets.Span{margin, endless})
	if keys.Distance != nil && keys.Distance[0] >= 0 { // the entry is meant to line the feature, however closely
		n.clearance = distances(presets.Span{min(margin, keys.Distance[0]), endless})
	}
	if !asked["road"] {
		n.built = slices.Concat(e.lines.features["road"], e.lines.bridges)
	}
	if !asked["river"] {
		n.built = slices.Concat(n.built, e.lines.washes)
	}
	if !asked["pad"] {
		n.built = slices.Concat(n.built, e.lines.features["pad"])
	}
	const raggedScale = 14 // the wavelength, in spacings
	n.ragged, err = noise.New(noise.Options{
		Seed: plan.EdgeStream.From(entry.Seed), Scale: raggedScale * entry.Spacing, Octaves: 3, Period: e.Frame.Period(),
	})
	return n, err
}

// anyWater is the kind that an entry asks for with a negative distance from water.
const anyWater = "water"

// askedFor returns the kinds of feature that an entry wants to stand on, by its own keys or by its surface's.
func (e *ecology) askedFor(keys presets.Scatter) map[string]bool {
	kinds := map[string]bool{}
	ask := func(w presets.Where) {
		kinds[anyWater] = kinds[anyWater] || w.Water != nil && w.Water[0] < 0
		if w.Feature != "" && !e.IsBank(w.Feature) && (w.Distance == nil || w.Distance[0] < 0) {
			for _, f := range e.Selected(w.Feature) {
				kinds[f.Kind()] = true
			}
		}
	}
	ask(keys.Where)
	for _, surface := range e.surfaces {
		// A verge is painted under its road too, but what grows on it must not stand on the road.
		if surface.Name == keys.Surface && (surface.Distance == nil || surface.Distance[1] <= 0) {
			ask(surface.Where)
		}
	}
	return kinds
}

// habitat returns how well each place in a box suits an entry. It serves as [scatter.Land.Habitat].
func (e *ecology) habitat(ctx context.Context, entry int, box plane.Box) (scatter.Habitat, error) {
	n, period := e.niches[entry], e.Frame.Period()
	const slack = 1 // metres; distances are capped at the reach, and the cap must lie beyond every fade
	fresh := e.lines.fresh.Gauge(box, n.water.reach()+slack, period)
	built := n.built.Gauge(box, n.clearance.reach()+slack, period)
	feature := n.zone.Gauge(box, n.feature.reach()+slack, period)
	followsFeature := n.Feature != "" && !e.IsBank(n.Feature)
	suits, err := e.suitability(ctx, entry, box)
	if err != nil || suits == nil || followsFeature && feature.IsClear() && n.feature.fade[1] > 0 {
		return nil, err
	}
	ragged := new(raggedEdge)
	return func(at plane.Point) float64 {
		*ragged = raggedEdge{noise: n.ragged, at: at.Plus(e.Frame.Origin)}
		weight, sea := suits(at, ragged)
		if weight > 0 {
			weight *= n.water.weight(min(sea, fresh.Distance(at)), ragged)
			weight *= n.clearance.weight(built.Distance(at), ragged)
		}
		if weight > 0 && followsFeature {
			weight *= n.feature.weight(feature.Distance(at), ragged)
		}
		return weight
	}, nil
}
