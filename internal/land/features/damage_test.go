package features_test

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
)

// This file measures what a feature did to the land, from the maps before and after it. It uses
// none of the package's own measures.

// A snapshot is a built level.
type snapshot struct {
	features.Layout
	// water is the depth of the sea, lakes and rivers.
	ground, water *heightmap.Grid
}

func (s snapshot) index(p plane.Point) int {
	return s.ground.Index(int(math.Round(p[0]/s.ground.Cell)), int(math.Round(p[1]/s.ground.Cell)))
}

func (s snapshot) place(i int) plane.Point {
	return plane.Point{float64(i % s.ground.Rect.Dx()), float64(i / s.ground.Rect.Dx())}.Times(s.ground.Cell)
}

func (s snapshot) isWet(i int) bool      { return s.water.Data[i] > 0 }
func (s snapshot) surface(i int) float64 { return float64(s.ground.Data[i] + s.water.Data[i]) }

func (s snapshot) isOnBorder(i int) bool {
	r := s.ground.Rect
	return !image.Pt(i%r.Dx(), i/r.Dx()).In(r.Inset(1))
}

// around returns the eight neighbours of a sample that is not on the border. The first four lie
// along the axes, and opposite ones come in pairs.
func (s snapshot) around(i int) [8]int {
	w := s.ground.Rect.Dx()
	return [8]int{i - 1, i + 1, i - w, i + w, i - w - 1, i + w + 1, i - w + 1, i + w - 1}
}

// A change is the effect of one feature.
type change struct {
	drop
	before, after snapshot
}

// A fault is a measure that passes its limit.
type fault struct {
	rule          string
	metres, limit float64
	at            plane.Point
	// excuse matches the notes that tell the user of this fault. It is nil if no note will do.
	excuse *regexp.Regexp
}

func (f fault) String() string {
	return fmt.Sprintf("%s: %.1f m at [%.0f, %.0f], over %.1f m", f.rule, f.metres, f.at[0], f.at[1], f.limit)
}

var (
	depthNote  = regexp.MustCompile(`(cuts|fills) [0-9.]+ m`)
	wallNote   = regexp.MustCompile(`leaves a wall|` + depthNote.String())
	besideNote = regexp.MustCompile(`runs beside`)
	reachNote  = regexp.MustCompile(depthNote.String() + `|deepens its bed`)
	hollowNote = regexp.MustCompile(`closed hollow`)
	burialNote = regexp.MustCompile(`takes part of|covers|drains`)
)

// deepestPit is the depth, in metres, from which a hollow counts as a pit.
const deepestPit = 1

func (c change) faults() (faults []fault) {
	check := func(rule string, limit float64, excuse *regexp.Regexp, measure func(i int) float64) {
		worst := fault{rule: rule, limit: limit, excuse: excuse}
		for i := range testbed.SamplesOf(c.after.ground.Rect.Inset(1)) {
			k := c.after.ground.Index(i.X, i.Y)
			if metres := measure(k); metres > worst.metres {
				worst.metres, worst.at = metres, c.after.place(k)
			}
		}
		if worst.metres > limit {
			faults = append(faults, worst)
		}
	}
	outside, cell := c.outline(), c.after.ground.Cell
	var farReach *regexp.Regexp // only water has an excuse, since it cannot choose its level freely
	if c.kind == "river" || c.kind == "lake" {
		farReach = reachNote
	}
	check("reach", max(2*c.radius, 30)+c.valleySides()+cell, farReach, c.reach(outside))
	// The note starts at 15 m, and is measured on other samples than these.
	check("depth", 16, depthNote, func(i int) float64 { return math.Abs(c.moved(i)) })
	check("pit", deepestPit, hollowNote, c.pits())
	// Two banks that meet leave a ridge, but a sharper one than 45° on both sides is a flaw.
	check("spike", cell, nil, c.added(snapshot.spike))
	check("cliff", 2.5*cell, wallNote, c.added(snapshot.cliff))
	check("wall of water", 0.5, nil, c.added(snapshot.wall))
	check("burial", 0.3, burialNote, c.burial(outside))
	faults = append(faults, c.lostLakes()...)
	if c.kind == "road" {
		faults = append(faults, roadFaults(c.after.Roads, c.after.Pads)...)
	}
	return faults
}

func (c change) moved(i int) float64 {
	return float64(c.after.ground.Data[i] - c.before.ground.Data[i])
}

// outline returns a function that gives the distance outside the feature's own surface.
func (c change) outline() func(plane.Point) float64 {
	var parts []func(plane.Point) float64
	addLine := func(points []plane.Point, width float64) {
		line := plane.Line(points)
		parts = append(parts, func(p plane.Point) float64 { return line.NearestFoot(p).Distance - width/2 })
	}
	addRing := func(ring []plane.Point) {
		edge := plane.Rings(ring)
		parts = append(parts, func(p plane.Point) float64 { return edge.Outside(p, blindExtent) })
	}
	switch c.kind {
	case "pad":
		addRing(c.after.Pads[len(c.after.Pads)-1].Outline)
	case "stamp":
		addRing(c.after.Stamps[len(c.after.Stamps)-1].Outline)
	case "road":
		road := c.after.Roads[len(c.after.Roads)-1]
		addLine(road.Points, road.Width)
	}
	for _, lake := range c.after.Lakes {
		if lake.Name == c.name {
			addRing(lake.Outline)
		}
	}
	for _, river := range c.after.Rivers {
		if river.Name == c.name {
			addLine(placesOf(river), float64(river.Stations[len(river.Stations)-1].Width))
		}
	}
	return func(p plane.Point) float64 {
		least := math.Inf(1)
		for _, distance := range parts {
			least = min(least, distance(p))
		}
		return least
	}
}

func placesOf(river hydro.River) (places []plane.Point) {
	for _, s := range river.Stations {
		places = append(places, s.Place)
	}
	return places
}

// valleySides returns the extra reach of a river, which lowers a valley with gentle sides in place of
// a trench.
func (c change) valleySides() float64 {
	if c.kind != "river" {
		return 0
	}
	const run = 4 // metres for each metre of the deepest cut
	lowest, _ := testbed.Minus(c.after.ground, c.before.ground).Range()
	return -run * float64(lowest)
}

// reach measures how far from the feature the ground has visibly moved. A feature may also regrade
// or plug the streams that it cuts off.
func (c change) reach(outside func(plane.Point) float64) func(i int) float64 {
	const visible = 0.5 // metres
	streamBanks := 12 + c.valleySides()
	var streams []*plane.Segments
	if c.kind != "road" {
		for _, river := range c.before.Rivers {
			streams = append(streams, plane.Line(placesOf(river)))
		}
	}
	return func(i int) float64 {
		at := c.after.place(i)
		isOnBank := func(line *plane.Segments) bool { return line.Foot(at, streamBanks).Distance < streamBanks }
		if math.Abs(c.moved(i)) < visible || slices.ContainsFunc(streams, isOnBank) {
			return 0
		}
		return outside(at)
	}
}

// added measures how much a flaw has grown, against the worst that was at or beside the same sample.
func (c change) added(flaw func(snapshot, int) float64) func(i int) float64 {
	return func(i int) float64 {
		if c.moved(i) == 0 && c.after.water.Data[i] == 0 && c.moved(i-1) == 0 && c.moved(i+1) == 0 &&
			c.moved(i-c.after.ground.Rect.Dx()) == 0 && c.moved(i+c.after.ground.Rect.Dx()) == 0 {
			return 0
		}
		now := flaw(c.after, i)
		if now <= 0 {
			return 0
		}
		was := max(flaw(c.before, i), 0)
		for _, k := range c.before.around(i) {
			if !c.before.isOnBorder(k) {
				was = max(was, flaw(c.before, k))
			}
		}
		return now - was
	}
}

// spike is how far a sample stands above both of two opposite neighbours, or lies dry below both.
// That finds blades and slots as well as needles.
func (s snapshot) spike(i int) (most float64) {
	z, near := s.ground.Data, s.around(i)
	for k := 0; k < 4; k += 2 {
		a, b := z[near[k]], z[near[k+1]]
		most = max(most, float64(z[i]-max(a, b)))
		if !s.isWet(i) {
			most = max(most, float64(min(a, b)-z[i]))
		}
	}
	return most
}

// cliff is the drop to the lowest of the four nearest samples.
func (s snapshot) cliff(i int) float64 {
	z, near := s.ground.Data, s.around(i)
	return float64(z[i] - min(z[near[0]], z[near[1]], z[near[2]], z[near[3]]))
}

// wall is how far water stands above dry ground beside it. A river may fall as fast as it does toward
// its wet neighbours, but at no more than 45°.
func (s snapshot) wall(i int) (most float64) {
	if !s.isWet(i) {
		return 0
	}
	near, lowest := s.around(i), s.surface(i)
	for _, k := range near {
		if s.isWet(k) {
			lowest = min(lowest, s.surface(k))
		}
	}
	for _, k := range near[:4] {
		if s.isWet(k) {
			most = max(most, s.surface(i)-s.surface(k)-s.ground.Cell)
		} else {
			most = max(most, lowest-s.surface(k))
		}
	}
	return most
}

// ponding returns how deep rain would stand on each sample, if it left only by the border and by open
// water. It lowers a flood until nothing changes (Planchon and Darboux, 2002).
func (s snapshot) ponding() []float32 {
	level := slices.Repeat([]float32{math.MaxFloat32}, len(s.ground.Data))
	for i, z := range s.ground.Data {
		if s.isWet(i) || s.isOnBorder(i) {
			level[i] = z
		}
	}
	for isFalling := true; isFalling; {
		isFalling = false
		for step := range 2 * len(level) {
			i := min(step, 2*len(level)-1-step) // there and back
			if level[i] == s.ground.Data[i] {
				continue
			}
			for _, k := range s.around(i) {
				if level[k] < level[i] && level[i] > s.ground.Data[i] {
					level[i], isFalling = max(level[k], s.ground.Data[i]), true
				}
			}
		}
	}
	for i, z := range s.ground.Data {
		level[i] -= z
	}
	return level
}

// pits measures, at the bottom of each closed hollow, how much deeper it is than any was there before.
// Where there was a pit already, as between dunes, a higher rim makes no new one, but digging does.
func (c change) pits() func(i int) float64 {
	was, now := c.before.ponding(), c.after.ponding()
	deepened, seen := map[int]float64{}, make([]bool, len(now))
	for first := range now {
		if seen[first] || now[first] == 0 {
			continue
		}
		hollow := []int{first}
		for n := 0; n < len(hollow); n++ {
			for _, k := range c.after.around(hollow[n]) {
				if !seen[k] && now[k] > 0 {
					seen[k], hollow = true, append(hollow, k)
				}
			}
		}
		deepest := func(depths []float32) int {
			return slices.MaxFunc(hollow, func(i, k int) int { return cmp.Compare(depths[i], depths[k]) })
		}
		bottom, old := deepest(now), deepest(was)
		deepened[bottom] = float64(now[bottom] - was[old])
		if was[old] > deepestPit {
			deepened[bottom] = min(deepened[bottom], float64(c.before.ground.Data[old]-c.after.ground.Data[bottom]))
		}
	}
	return func(i int) float64 { return deepened[i] }
}

// burial measures how far an earlier feature's surface has moved, or its water has been filled in.
// Two features that overlap may join: water may meet water, and a pad or a stamp may stand in a lake.
func (c change) burial(outside func(plane.Point) float64) func(i int) float64 {
	const joint = 15 // metres around the new feature
	buried := map[int]float64{}
	for _, pad := range c.before.Pads {
		box := plane.BoxOf(pad.Outline...)
		for i := range c.after.ground.Data {
			if at := c.after.place(i); box.Holds(at) && plane.Contains(pad.Outline, at) {
				buried[i] = math.Abs(c.moved(i))
			}
		}
	}
	for _, road := range c.before.Roads {
		for k, p := range road.Points {
			if i := c.after.index(p); !isOnBridge(road, k) {
				buried[i] = math.Abs(c.moved(i))
			}
		}
	}
	dried := func(i int) {
		if c.before.isWet(i) && !c.after.isWet(i) {
			buried[i] = float64(c.before.water.Data[i])
		}
	}
	for _, river := range c.before.Rivers {
		for _, p := range placesOf(river) {
			if river.Placed && (c.kind != "lake" || outside(p) > joint) {
				dried(c.after.index(p))
			}
		}
	}
	for _, lake := range c.before.Lakes {
		for i := range c.after.ground.Data {
			if at := c.after.place(i); lake.Placed && c.before.isWet(i) && !c.after.isWet(i) &&
				plane.Contains(lake.Outline, at) && outside(at) > joint {
				dried(i)
			}
		}
	}
	return func(i int) float64 { return buried[i] }
}

// lostLakes returns a fault for each earlier placed lake that keeps less than half of its area. Its
// measure is the side of a square of the area lost.
func (c change) lostLakes() (faults []fault) {
	for _, lake := range c.before.Lakes {
		var had, lost float64
		for i := range c.before.water.Data {
			if lake.Placed && c.before.isWet(i) && plane.Contains(lake.Outline, c.before.place(i)) {
				if had++; !c.after.isWet(i) {
					lost++
				}
			}
		}
		if cell := c.after.ground.Cell; lost > had/2 {
			faults = append(faults, fault{"lost lake", cell * math.Sqrt(lost), cell * math.Sqrt(had/2), lake.Outline[0], burialNote})
		}
	}
	return faults
}

func isOnBridge(road features.Road, i int) bool {
	return slices.ContainsFunc(road.Bridges, func(span [2]int) bool { return span[0] <= i && i <= span[1] })
}

// roadFaults checks the last road against itself and the earlier ones.
func roadFaults(roads []features.Road, pads []features.Pad) (faults []fault) {
	road := roads[len(roads)-1]
	if metres, at := knotOf(road, roads[:len(roads)-1], pads); metres > 0 {
		faults = append(faults, fault{rule: "knot", metres: metres, at: at})
	}
	const longest = 50 // metres; a fork needs some length to open
	for _, other := range roads[:len(roads)-1] {
		if metres, at := sideBySide(road, other); metres > longest {
			faults = append(faults, fault{rule: "side by side", metres: metres, limit: longest, at: at, excuse: besideNote})
		}
	}
	return faults
}

// knotOf returns the length of road that lies on another part of itself with no bridge between them,
// and one such place. The ends may join the road, and it may use a pad or an earlier road twice.
func knotOf(road features.Road, earlier []features.Road, pads []features.Pad) (metres float64, at plane.Point) {
	const headroom = 4.5 // metres
	along, last := plane.Along(road.Points), len(road.Points)-1
	for i, p := range road.Points {
		isOnPad := func(pad features.Pad) bool { return plane.Rings(pad.Outline).Outside(p, 3*road.Width) < 3*road.Width }
		isOnRoad := func(other features.Road) bool {
			return plane.Line(other.Points).Foot(p, 2*road.Width).Distance < 2*road.Width
		}
		for k, q := range road.Points {
			isJoined := min(along[i], along[k]) < 3*road.Width || max(along[i], along[k]) > along[last]-3*road.Width
			if p.Distance(q) > road.Width || math.Abs(along[i]-along[k]) < 3*road.Width || isJoined {
				continue
			}
			passesOver := func(upper, lower int) bool {
				return isOnBridge(road, upper) && road.Heights[upper] > road.Heights[lower]+headroom
			}
			if !passesOver(i, k) && !passesOver(k, i) && !slices.ContainsFunc(pads, isOnPad) && !slices.ContainsFunc(earlier, isOnRoad) {
				metres, at = metres+along[1], p
				break
			}
		}
	}
	return metres, at
}

// sideBySide returns the longest stretch on which a road runs beside another, within three widths of
// it and at much the same height, and where that stretch ends.
func sideBySide(road, other features.Road) (longest float64, at plane.Point) {
	const parallel, sameHeight = 0.9, 3 // a cosine, and metres
	line, step, run := plane.Line(other.Points), road.Points[0].Distance(road.Points[1]), 0.0
	for i, p := range road.Points {
		foot := line.NearestFoot(p)
		isParallel := math.Abs(plane.Heading(road.Points, i).Dot(plane.Heading(other.Points, foot.Segment))) > parallel
		isBeside := foot.Distance > road.Width/4 && foot.Distance < 3*road.Width
		if run += step; !isParallel || !isBeside || math.Abs(road.Heights[i]-foot.Of(other.Heights)) > sameHeight {
			run = 0
		}
		if run > longest {
			longest, at = run, p
		}
	}
	return longest, at
}

func TestTheMeasuresFindPlantedDamage(t *testing.T) {
	t.Parallel()
	pad := func(x, y float64) features.Pad { return features.Pad{Outline: plane.Circle(plane.Point{x, y}, 8, 12)} }
	level := func(pads ...features.Pad) snapshot {
		slope := fixture.Grid(61, 61, 2, func(east, _ float64) float64 { return 100 + east/100 })
		return snapshot{features.Layout{Pads: pads}, slope, heightmap.New(slope.Rect, 2)}
	}
	for want, c := range map[string]struct {
		at          plane.Point
		side        int
		rise, water float32
	}{
		"":                {plane.Point{30, 20}, 3, 2, 0},
		"reach":           {plane.Point{100, 100}, 3, 2, 0},
		"depth and cliff": {plane.Point{30, 20}, 3, 17, 0},
		"pit":             {plane.Point{30, 20}, 3, -1.5, 0},
		"spike":           {plane.Point{30, 20}, 1, 3, 0},
		"wall of water":   {plane.Point{30, 20}, 3, 0, 1},
		"burial":          {plane.Point{20, 44}, 3, 1, 0},
	} {
		before, after := level(pad(20, 46)), level(pad(20, 46), pad(20, 20))
		for s := range testbed.SamplesOf(image.Rect(0, 0, c.side, c.side)) {
			i := after.index(c.at) + after.ground.Index(s.X, s.Y)
			after.ground.Data[i], after.water.Data[i] = after.ground.Data[i]+c.rise, c.water
		}
		var rules []string
		for _, f := range (change{drop{kind: "pad", radius: 8}, before, after}).faults() {
			rules = append(rules, f.rule)
		}
		if got := strings.Join(rules, " and "); got != want {
			t.Errorf("found %q, want %q", got, want)
		}
	}
}
