package heightio

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/terrain/terrain/internal/base/exact"
)

// window returns the samples whose centres lie in crop, or all of them if crop is nil, and a
// note for the user, which may be empty. It fails if the window is too large to read.
func (m *mosaic) window(crop *[4]float64) (r image.Rectangle, remark string, err error) {
	all := image.Rectangle{Max: m.size}
	if crop == nil && max(m.size.X, m.size.Y) > maxSide {
		return r, "", fmt.Errorf("the data is %d×%d samples, and the most that can be read is %d a side; "+
			"it covers %s; to read a part, set crop: [WEST,SOUTH,EAST,NORTH]", m.size.X, m.size.Y, maxSide, m.coverage())
	} else if crop == nil {
		return all, "", checkSize(m.size.X, m.size.Y)
	}
	l := m.lattice
	if l == nil {
		l = northUp(0.5, 0.5, 1, -1)
	}
	if l.isTurned() {
		return r, "", errors.New("its grid is turned from north, so it cannot be cropped; straighten it with gdalwarp")
	}
	box := m.wrapLongitudes(*crop)
	r.Min.X, r.Max.X = between(box[0], box[2], l.first[0], l.column[0])
	r.Min.Y, r.Max.Y = between(box[1], box[3], l.first[1], l.row[1])
	within := r.Intersect(all)
	switch size := within.Size(); {
	case within.Empty() && !r.Empty(), !r.Inset(-1).Overlaps(all):
		err = fmt.Errorf("the crop %s lies outside the data, which covers %s", boxText(*crop), m.coverage())
	case min(size.X, size.Y) < 2:
		err = fmt.Errorf("the crop holds %d×%d samples, and a terrain needs at least 2×2; the data covers %s",
			size.X, size.Y, m.coverage())
	case max(size.X, size.Y) > maxSide:
		err = fmt.Errorf("the crop holds %d×%d samples, and the most that can be read is %d a side; make it smaller",
			size.X, size.Y, maxSide)
	case !r.In(all.Inset(-1)): // a crop to the very edge of the last pixels may take in one more
		remark = "the crop was cut down to the data, which covers " + m.coverage()
	}
	return within, remark, err
}

// between returns the half-open range of an axis's samples whose coordinates lie from a to b, in either order.
func between(a, b, first, step float64) (from, to int) {
	// A sample within onEdge cells of the crop's edge is included, since coordinates are rounded.
	const onEdge, farthest = 1e-3, 1 << 30
	a, b = exact.Clamp((a-first)/step, -farthest, farthest), exact.Clamp((b-first)/step, -farthest, farthest)
	return int(math.Ceil(min(a, b) - onEdge)), int(math.Floor(max(a, b)+onEdge)) + 1
}

// wrapLongitudes shifts a box by 360° east or west, if that makes it overlap the data.
func (m *mosaic) wrapLongitudes(box [4]float64) [4]float64 {
	if m.lattice == nil || m.system == nil || !m.system.Geographic {
		return box
	}
	b, around := m.Bounds(), 360/m.system.Unit
	for _, turn := range [...]float64{0, around, -around} {
		if box[0]+turn <= b[2] && box[2]+turn >= b[0] {
			return [4]float64{box[0] + turn, box[1], box[2] + turn, box[3]}
		}
	}
	return box
}

// coverage describes the area that the data covers, for messages about a crop.
func (m *mosaic) coverage() string {
	if m.lattice == nil {
		return fmt.Sprintf("[0, %d, %d, 0] in pixels from the top left, as it has no place on a map",
			m.size.Y, m.size.X)
	}
	return m.String()
}

func boxText(box [4]float64) string {
	var numbers []string
	for _, v := range box {
		numbers = append(numbers, fmt.Sprintf("%.10g", v))
	}
	return "[" + strings.Join(numbers, ", ") + "]"
}
