package features

import (
	"cmp"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// Fill across a dry valley dams it, and leaves a closed hollow upstream. Rain would soon silt that
// up to the level at which it spills, so the builder does.

// A siltRule limits the silt behind one feature. Either function may be nil.
type siltRule struct {
	// isInReach reports whether silt may lie at a place.
	isInReach func(plane.Point) bool
	// isMeant reports whether the preset asks for a hollow with its bottom at a place.
	isMeant func(plane.Point) bool
}

// A flood says where rain goes on a survey, if it leaves only by the border and by open water.
type flood struct {
	// level is the height to which rain stands on each sample.
	level []float32
	// next is the sample to which each drains. An outlet drains to itself.
	next []int
}

// around visits a sample and the up to eight around it.
func (s *survey) around(i int, visit func(k int)) {
	width, height := s.Height.Rect.Dx(), s.Height.Rect.Dy()
	x, y := i%width, i/width
	for row := max(y-1, 0); row <= min(y+1, height-1); row++ {
		for column := max(x-1, 0); column <= min(x+1, width-1); column++ {
			visit(row*width + column)
		}
	}
}

// flood is a priority flood (Barnes, Lehman and Mulla, 2014).
func (s *survey) flood() flood {
	z, width := s.Height.Data, s.Height.Rect.Dx()
	f, isFound := flood{slices.Clone(z), make([]int, len(z))}, make([]bool, len(z))
	lowest, _ := s.Height.Range()
	var open queue
	for i := range z {
		_, isWet := s.top(i)
		if isWet || i < width || i >= len(z)-width || i%width == 0 || i%width == width-1 {
			f.next[i], isFound[i] = i, true
			open.push(z[i]-lowest, i)
		}
	}
	for len(open) > 0 {
		i := open.pop()
		s.around(i, func(k int) {
			if !isFound[k] {
				f.level[k], f.next[k], isFound[k] = max(z[k], f.level[i]), i, true
				open.push(z[k]-lowest, k)
			}
		})
	}
	return f
}

// A hollow is closed ground that a feature has made, or made deeper.
type hollow struct {
	// ground has the feature on it, and samples are those of the hollow, lowest first.
	ground  *survey
	samples []int
	// level is the height of the silt that would undo the harm.
	level float32
	// outflow is the way that rain left the lowest sample before the feature.
	outflow []plane.Point
}

// Depths of hollows, in metres.
const (
	// leastHollow is a puddle that is left alone.
	leastHollow = 0.25
	// oldBasin is a hollow that was closed before the feature, as between dunes. It is left alone too.
	oldBasin = 1.5
)

func (h hollow) bottom() plane.Point { return h.ground.placeOf(h.samples[0]) }

// depthAt returns how far the n-th lowest sample lies below the level.
func (h hollow) depthAt(n int) float64 { return float64(h.level - h.ground.Height.Data[h.samples[n]]) }

// floodable returns the plots that are fine enough to show hollows.
func (w worksite) floodable() worksite {
	const coarsest = 16 // metres; on larger cells an embankment falls between the samples
	return filter(w, func(p plot) bool { return p.cell[0] <= coarsest })
}

// hollows returns the hollows that edits would close, if they are deeper than least.
func (w worksite) hollows(least float64, edits ...edit) (all []hollow) {
	for _, p := range w.floodable() {
		// At half a coarse cell, a road is drawn just wide enough that no rain leaks across it.
		after := p.with(max(p.cell[0]/2, min(p.cell[0], 2*trueCell)), edits...)
		was, now, z := p.flood(), after.flood(), after.Height.Data
		isSeen := make([]bool, len(z))
		for first := range z {
			if isSeen[first] || now.level[first] == z[first] {
				continue
			}
			h, oldDepth := hollow{ground: &after, samples: []int{first}}, float32(0)
			isSeen[first] = true
			for n := 0; n < len(h.samples); n++ {
				oldDepth = max(oldDepth, was.level[h.samples[n]]-p.Height.Data[h.samples[n]])
				after.around(h.samples[n], func(k int) {
					if !isSeen[k] && now.level[k] > z[k] {
						isSeen[k], h.samples = true, append(h.samples, k)
					}
				})
			}
			slices.SortStableFunc(h.samples, func(i, k int) int { return cmp.Compare(z[i], z[k]) })
			if h.level = now.level[first] - oldDepth; h.depthAt(0) <= least || oldDepth > oldBasin || !p.holds(h.bottom()) {
				continue
			}
			h.samples = filter(h.samples, func(i int) bool { return z[i] < h.level })
			for i := h.samples[0]; was.next[i] != i; i = was.next[i] {
				h.outflow = append(h.outflow, p.placeOf(i))
			}
			all = append(all, h)
		}
	}
	return all
}

// depthLeft returns how deep the hollow stays once silt has risen as far as the rule allows, and how
// many of the lowest samples the silt covers. Silt never covers a pad or a road of the set.
func (h hollow) depthLeft(rule siltRule, kept featureSet) (depth float64, covered int) {
	n := slices.IndexFunc(h.samples, func(i int) bool {
		at := h.ground.placeOf(i)
		return rule.isInReach != nil && !rule.isInReach(at) || kept.isPaved(at)
	})
	if n < 0 {
		return 0, len(h.samples)
	}
	return h.depthAt(n), n
}

// isPaved reports whether a place is on a pad, or on a road that has no bridge there.
func (s featureSet) isPaved(at plane.Point) bool {
	isOnPad := func(pad *builtPad) bool { return pad.edge.Box().Holds(at) && pad.edge.Outside(at, 1) < 0 }
	isOnRoad := func(road *builtRoad) bool {
		foot := road.line.Foot(at, road.Width)
		return foot.Distance < road.Width/2 && !road.isOnBridge(foot.Segment)
	}
	return slices.ContainsFunc(s.pads, isOnPad) || slices.ContainsFunc(s.roads, isOnRoad)
}

// notedHollow is the depth, in metres, above which a hollow that stays gets a note.
const notedHollow = 0.7

// siltUp fills the hollows that the edits from index first have closed, as far as the current feature
// reaches. It gives a note if a deep one stays. before is the builder without those edits.
func (b *builder) siltUp(before *builder, site worksite, first int) error {
	var deepest Earth
	fill := func(hollows []hollow) {
		for _, h := range hollows {
			if h.depthAt(0) <= leastHollow || b.silting.isMeant != nil && b.silting.isMeant(h.bottom()) {
				continue
			}
			left, covered := h.depthLeft(b.silting, b.featureSet)
			deepest.deepen(left, h.bottom())
			if h.level, h.samples = h.level-float32(left), h.samples[:covered]; covered > 0 {
				b.edits = append(b.edits, h.silt(b.featureSet))
			}
		}
	}
	const trace = 0.02 // metres
	coarse := site.hollows(trace, b.edits[first:]...)
	fill(coarse)
	// The bottom of a narrow gully lies between the samples, so look closer wherever rain stood at all,
	// and wherever fill lies in a gully.
	for _, p := range site.floodable() {
		suspects := p.filledGullies(b.edits[first:])
		for _, h := range coarse {
			if p.holds(h.bottom()) {
				suspects = append(suspects, h.bottom())
			}
		}
		if len(suspects) == 0 {
			continue
		}
		const cells = 4
		reach := float64(cells * p.cell[0])
		fine := plot{core: plane.BoxOf(suspects...).Grown(reach)}
		var err error
		if fine.survey, err = before.survey(fine.core.Grown(reach).Within(b.footprint()), p.cell[0]/2); err != nil {
			return err
		}
		fill(worksite{fine}.hollows(leastHollow, b.edits[first:]...))
	}
	if deepest.Depth > notedHollow {
		b.notef("%s dams a valley, and leaves a closed hollow %.1f m deep at %s; move it off the valley's floor, "+
			"or put a `lake` there", b.label, deepest.Depth, formatPoint(deepest.At))
	}
	return nil
}

// filledGullies returns the places of the plot's samples at which edits put fill on the floor of a gully.
func (p plot) filledGullies(edits []edit) (places []plane.Point) {
	const leastBend = 0.5 // the change of gradient across the floor
	after := p.with(2*trueCell, edits...)
	for i, at := range p.samples() {
		z := p.Height.Data[i]
		if after.Height.Data[i]-z <= leastHollow || !p.holds(at) {
			continue
		}
		rise := func(east, south float64) float64 {
			return (p.height(at.Plus(plane.Point{east, south})) - float64(z)) / p.cell[0]
		}
		if x, y := p.cell[0], p.cell[1]; max(rise(x, 0)+rise(-x, 0), rise(0, y)+rise(0, -y)) > leastBend {
			places = append(places, at)
		}
	}
	return places
}

// silt returns the edit that fills the hollow to its level. It keeps clear of a feature set.
func (h hollow) silt(kept featureSet) edit {
	ground, cell, level := h.ground.Height, h.ground.cell, float64(h.level)
	const skirt = 2 // cells
	var window image.Rectangle
	for _, i := range h.samples {
		corner := ground.Rect.Min.Add(image.Pt(i%ground.Rect.Dx(), i/ground.Rect.Dx()))
		window = window.Union(image.Rectangle{corner, corner.Add(image.Pt(1, 1))}.Inset(-skirt))
	}
	// The silt's weight is 1 on the hollow and the samples around it, and 0 on the rest.
	weight := heightmap.New(window, ground.Cell)
	for _, i := range h.samples {
		h.ground.around(i, func(k int) {
			weight.Data[weight.Index(ground.Rect.Min.X+k%ground.Rect.Dx(), ground.Rect.Min.Y+k/ground.Rect.Dx())] = 1
		})
	}
	bounds := plane.BoxOf(h.ground.place(window.Min.X, window.Min.Y), h.ground.place(window.Max.X-1, window.Max.Y-1))
	kept, deepest := kept.near(bounds), h.depthAt(0)+ground.Cell
	return edit{bounds, func(box plane.Box, drawnCell float64) brush {
		room := kept.clearanceBelow(box, drawnCell, level)
		return func(s *sample, at plane.Point) {
			if s.z >= level || !bounds.Holds(at) {
				return
			}
			share := float64(exact.BilinearClamped(weight.Data, weight.Rect, at[0]/cell[0], at[1]/cell[1]))
			z := room.limit(s.z, min(level, s.z+float64(share*deepest)), at, 0)
			const covers = 0.5 // metres of silt that hide the old surface
			s.sediment = max(s.sediment, float32(exact.Smoothstep(0, covers, z-s.z)))
			s.setHeight(z)
		}
	}}
}
