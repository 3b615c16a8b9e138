package geomorph

import "github.com/terrain/terrain/internal/base/exact"

// The law of slopes. Catchments are in squares of the spacing, and their sizes
// are binary logarithms of that.
const (
	// hillside is the least catchment, which sets how far apart valleys are.
	// hillsideVaries is how far it varies with the openness, in log2.
	hillside, hillsideVaries = 0.05, 4.3
	// Soil removes this share of that variation.
	soilEvener = 0.7
	// A stream's gradient falls with this power of its catchment, and with a higher power in soil.
	concavity, soilConcavity = 0.38, 0.25
	// Rivers above this size carry sediment, and flatten faster still.
	alluvialSize, alluvialConcavity = 3, 0.16
	// The change in log2 of the limiting slope: per unit of hardness, from the lowest
	// ground to the highest, and downward per unit of a stream's size.
	steeperInHardRock, steeperUpHigh, gentlerAlongStreams = 0.38, 1, 0.06
	// Plains are this share as steep as their streams need to be.
	plainsGrade = 0.7
	// The change in log2 of their gradient per unit of hardness.
	plainsInHardRock = 0.7
	// faultScarps is the share of the uplift that faults add or take.
	faultScarps = 0.6
	// settles is how far the reach goes toward its new length in each round. Going
	// all the way would let rivers swap courses for ever.
	settles = 0.6
)

// power is the reach of a stream, as a share of its catchment's width.
func (o *Options) power() float32 { return float32(o.Strength * exact.Exp(5*o.Strength) / 10) }

// routedSpacing is the distance between the smallest valleys that the routed level can hold.
func (m *Model) routedSpacing() float32 {
	return max(m.spacing(), cellsPerValley*m.level(m.first).cell)
}

// steepestRise returns the rise per cell that slopes of plain rock approach.
func (l level) steepestRise() float32 {
	// While erosion is weak, cliffs stand as the input has them.
	rise := l.talus() * l.cell / max(l.maturity()*l.maturity(), 1e-4)
	// A coarse cell spans whole hills, and rises less than their slopes do.
	const shortfall = -0.2
	return rise * pow(1+float32(2*l.cell/l.spacing()), shortfall)
}

// liftAt returns the share of the uplift at a share of the way up the terrain. High
// ground rises fastest, which leaves foothills around the ranges.
func liftAt(altitude float32) float32 {
	const linear, lowlands = 0.35, 0.11
	return float32(altitude*exact.Lerp(linear, 1, altitude)) + min(float32(1.5*altitude), lowlands)
}

// setLaws applies the law to the present catchments.
func (c *carver) setLaws(isFirstRound bool) {
	const shore = 0.03 // the share of the relief within which the uplift fades toward the sea
	spacing := c.routedSpacing() / c.cell
	reach, perSquare, perKm2 := c.power()*spacing, 1/(spacing*spacing), c.cell*c.cell/1e6
	flattening := concavity + float32(soilConcavity*c.Rounding)
	steepest, grade := c.steepestRise(), c.newGrade(c.relief)
	// A terrain of a few valleys rises all alike. One of many has ranges and lowlands.
	ranges := float32(0.9 * exact.Smoothstep(1, 7, log2(c.side()/spacing)))
	inland := exact.Smoothstep(0, shore*c.relief, c.lowest-c.sea)
	uplift, scarps, share := c.uplift*c.relief, faultScarps*c.drift(), float32(settles)
	varies := hillsideVaries * float32(1-float64(soilEvener*c.Rounding))
	if isFirstRound {
		share = 1
	}
	each(c.input, func(i int) {
		s, hardness := &c.laws[i], c.hardness.Data[i]
		altitude := exact.Clamp((c.input.Data[i]-c.base)/c.relief, 0, 1)
		lift := exact.Lerp(exact.Smoothstep(0, shore, altitude+inland), liftAt(altitude), ranges)
		s.target = c.input.Data[i] + float32(uplift*lift*(1+float32(scarps*c.throw.Data[i])))
		s.datum = c.datum.Data[i]

		size := log2(float32(c.area[i]*perSquare) + float32(hillside*exp2(float32(varies*c.openness.Data[i]))))
		doublings := float32(flattening*size) + float32(alluvialConcavity*max(size-alluvialSize, 0)) - hardness
		s.reach = exact.Lerp(s.reach, float32(reach*exp2(doublings)), share)

		doublings = float32(steeperInHardRock*hardness) + float32(steeperUpHigh*(altitude-0.5))
		s.limit = float32(steepest * exp2(doublings-float32(gentlerAlongStreams*max(size+2, 0))))
		s.limit = exact.Lerp(s.limit, min(floorGradient*c.cell, s.limit), c.floors[i])
		s.least = plainsGrade * c.cell * grade.at(c.area[i]*perKm2) * exp2(float32(plainsInHardRock*hardness))
	})
}
