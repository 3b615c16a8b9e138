package features

import (
	"math"
	"slices"
)

// Water never rises, so a dip on a tributary's way can take it below the river that it should join. The
// tributary crosses a shallow dip on fill. After a deep dip it stops short of that river.

// highestCrossing is how far, in metres, a tributary's water or a wash's floor may stand above the ground in a dip.
const highestCrossing = 2.5

// levelToJoin returns the least level at which the river can join its receiver, and whether it arrives too low
// at a point. A river, but not a wash, may lower a placed receiver a little.
func (d *descent) levelToJoin(at int) (needed float64, isTooLow bool) {
	if d.receiver == nil || at < 2 {
		return 0, false
	}
	needed, isNear := d.receiver.surfaceAt(d.points[at], d.touchingDistance())
	if d.receiver.isPlaced() && d.receiver.isDry == d.keys.Dry {
		needed -= deepestOutflow / 2
	}
	return needed, isNear && d.surfaces[at-1] < needed
}

// holdUp raises the highest surfaces, so that the river arrives no lower than it needs to. It reports false
// if that takes too much fill, or would dam a stream, or has been tried.
func (d *descent) holdUp(highest []float64, needed, sea float64) bool {
	streams := slices.Repeat([]float64{math.Inf(1)}, len(d.points))
	d.stayBelowLesser(streams, sea)
	held, fall := make([]float64, len(highest)), float64(leastFall*meanStep(d.points))
	for i, z := range highest {
		least := needed + float64(fall*float64(len(highest)-i))
		if d.isHeldUp || least > z+d.bankHeight()+highestCrossing || least > streams[i]+mostBackwater {
			return false
		}
		held[i] = max(z, least)
	}
	copy(highest, held)
	d.isHeldUp = true
	return true
}

// noteDip gives the note for a river that its receiver blocks at a point.
func (b *builder) noteDip(d *descent, highest []float64, at int) {
	surface, _ := d.receiver.surfaceAt(d.points[at], d.touchingDistance())
	lowest := slices.Index(highest, slices.Min(highest))
	b.notef("%s cannot join %s, since it dips to %.0f m at %s; lead it over ground above %.0f m, "+
		"or end it farther down that river", b.label, d.receiver.title(),
		highest[lowest]+d.bankHeight(), formatPoint(d.points[lowest]), math.Ceil(surface))
}

// stopShort ends the river well before the point at which its receiver blocks it. The receiver would
// otherwise drain into the river's dead end.
func (d *descent) stopShort(at int) {
	surface, _ := d.receiver.surfaceAt(d.points[at], d.touchingDistance())
	room := d.captureReach + surface - d.surfaces[at-1]
	for ; at > 1; at-- {
		if _, gap := d.receiver.nearestStation(d.points[at]); gap > room {
			break
		}
	}
	d.points, d.receiver, d.stopsShort = d.points[:at+1], nil, true
}

// bankHeight returns how far the river's banks stand above its surfaces.
func (d *descent) bankHeight() float64 { return banksAbove(d.keys.Depth, d.keys.Dry) }
