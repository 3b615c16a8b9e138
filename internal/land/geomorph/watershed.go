package geomorph

import "slices"

// A watershed is the routed level with water routed over it.
type watershed struct {
	level
	*network
	// z is the ground that was routed, and spillLevel the height to which water would stand on it.
	z, spillLevel []float32
	// lakeOf numbers the lakes from 1, and is 0 outside them.
	lakeOf []int32
	// springs is the rain that each sample's catchment gathers. A river begins where it reaches 1.
	springs []float32
}

// drain routes water over a surface, which has no lakes yet.
func (w *watershed) drain(surface *grid) {
	w.route(surface, w.sea())
	w.z, w.spillLevel, w.lakeOf = surface.Data, w.spill(surface.Data), make([]int32, len(surface.Data))
}

const (
	// driestCatchment is the m² that feed one spring at the least Rivers, and rainRange is log2 of
	// how many times as much rain falls at the most.
	driestCatchment, rainRange = 8e6, 6.5
	// leastRiver is the smallest catchment of a river, in cells. A shorter one would be a mere dash.
	leastRiver = 150
)

// rainfall returns the rain, in springs per driestCatchment.
func (o *Options) rainfall() float32 {
	if o.Rivers == 0 {
		return 0
	}
	return exp2(rainRange * float32(o.Rivers))
}

// gatherRain sums the rainfall of each sample down the network. atInlet is the rainfall in the inflow's catchment.
func (w *watershed) gatherRain(rain []float32, atInlet float32) {
	perCell := w.cell * w.cell / driestCatchment
	w.springs = make([]float32, len(rain))
	if w.inlet != nil {
		w.springs[w.inlet.sample] = w.inlet.area * atInlet * perCell
	}
	for _, i := range slices.Backward(w.order) {
		w.springs[i] += float32(rain[i] * perCell)
		if r := w.receiver[i]; r != i {
			w.springs[r] += w.springs[i]
		}
	}
}

func (w *watershed) isRiver(i int32) bool { return w.springs[i] >= 1 && w.area[i] >= leastRiver }

// wetness returns the Rivers option that matches the mean rainfall in a sample's catchment.
func (w *watershed) wetness(i int32) float32 {
	return log2(max(w.springs[i]*driestCatchment/(w.area[i]*w.cell*w.cell), 1)) / rainRange
}

// A hollow is a closed depression.
type hollow struct {
	samples int
	// inBasin is how many of its samples lie in a lake basin.
	inBasin float32
	// depth is in metres, and volume in metres over one cell.
	depth, volume float32
	// outlet is the sample from which it overflows.
	outlet int32
}

// isBasin reports whether enough of the hollow lies in a lake basin for it to hold that lake.
func (h hollow) isBasin() bool { return h.inBasin > float32(h.samples)/4 }

// hollows lists the closed depressions from index 1 on, and gives each sample's index. basin may be nil.
func (w *watershed) hollows(basin []float32) (hollows []hollow, hollowOf []int32) {
	hollows, hollowOf = []hollow{{}}, make([]int32, len(w.z))
	for _, i := range w.order {
		depth := w.spillLevel[i] - w.z[i]
		if depth == 0 || w.lakeOf[i] != 0 {
			continue
		}
		if hollowOf[i] = hollowOf[w.receiver[i]]; hollowOf[i] == 0 {
			hollowOf[i], hollows = int32(len(hollows)), append(hollows, hollow{outlet: i})
		}
		h := &hollows[hollowOf[i]]
		h.samples, h.depth, h.volume = h.samples+1, max(h.depth, depth), h.volume+depth
		if basin != nil {
			h.inBasin += basin[i]
		}
	}
	return hollows, hollowOf
}

// pickLakes adds the chosen hollows to lakeOf, unless they are too small or too close to another lake.
func (w *watershed) pickLakes(hollows []hollow, hollowOf []int32, chosen func(hollow) bool) {
	const smallest, fewestSamples = 0.15, 8 // the first is in squares of the spacing
	least := max(int(smallest*w.spacing()*w.spacing()/(w.cell*w.cell)), fewestSamples)
	holds := make([]bool, len(hollows))
	for id, h := range hollows {
		holds[id] = w.Lakes > 0 && h.samples >= least && chosen(h)
	}
	// A thin dam between two lakes does not stand for long, so the smaller lake has silted up.
	for i, id := range hollowOf {
		if !holds[id] || !w.isOnRim(int32(i), hollowOf) {
			continue
		}
		w.disc(int32(i), shoreWidth+1, func(j int32, _ float32) {
			other := hollowOf[j]
			if w.lakeOf[j] != 0 || other != id && holds[other] && hollows[other].samples >= hollows[id].samples {
				holds[id] = false
			}
		})
	}
	for i, id := range hollowOf {
		if holds[id] {
			w.lakeOf[i] = id
		}
	}
}

// isOnRim reports whether a sample has a neighbour outside its hollow.
func (w *watershed) isOnRim(i int32, hollowOf []int32) bool {
	near := w.neighbours(i)
	return slices.ContainsFunc(near[:], func(j int32) bool { return hollowOf[j] != hollowOf[i] })
}
