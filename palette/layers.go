package palette

import (
	"image"
	"image/color"
	"sync"
)

// A layer is a surface that shows at a sample.
type layer struct {
	*rule
	// share is how much of the sample it colours, and uncovered is the share left for what lies beneath.
	share, uncovered float32
}

// layers returns the surfaces that show at a sample, from the top down. They are found once for each sample.
func (p *Painter) layers(s *groundSample) []layer {
	if s.hasLayers {
		return s.layers
	}
	s.layers, s.hasLayers = s.layers[:0], true
	uncovered := float32(1)
	for i := len(p.rules) - 1; i >= 0 && uncovered > 0; i-- {
		if share := float32(uncovered * p.rules[i].cover(s)); share > 0 {
			uncovered -= share
			s.layers = append(s.layers, layer{&p.rules[i], share, uncovered})
		}
	}
	return s.layers
}

func (p *Painter) splat(s *groundSample) color.NRGBA {
	var weights [splatChannels]float32
	for _, l := range p.layers(s) {
		weights[l.channel] += l.share
	}
	// Rounding the running total makes the four bytes sum to exactly 255.
	a := byteOf(float32(255 * weights[3]))
	ab := byteOf(float32(255 * (weights[3] + weights[2])))
	abg := byteOf(float32(255 * (weights[3] + weights[2] + weights[1])))
	return color.NRGBA{255 - abg, abg - ab, ab - a, a}
}

// weightMaps has a map for each surface, and a last one for the bare ramp. Each is made when its surface first shows.
type weightMaps struct {
	rect image.Rectangle
	maps []*image.Gray
	made []sync.Once
}

func newWeightMaps(r image.Rectangle, count int) *weightMaps {
	return &weightMaps{r, make([]*image.Gray, count), make([]sync.Once, count)}
}

func (w *weightMaps) set(x, y int, layers []layer) {
	// Rounding what is still uncovered makes the bytes sum to exactly 255.
	left := uint8(255)
	for _, l := range layers {
		after := byteOf(float32(255 * l.uncovered))
		w.setOne(l.index, x, y, left-after)
		left = after
	}
	w.setOne(len(w.maps)-1, x, y, left)
}

func (w *weightMaps) setOne(i, x, y int, weight uint8) {
	if weight > 0 {
		w.made[i].Do(func() { w.maps[i] = image.NewGray(w.rect) })
		w.maps[i].Pix[w.maps[i].PixOffset(x, y)] = weight
	}
}
