package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

const (
	// cellsToAWave is the wavelength, in cells, below which package noise fades an octave out.
	cellsToAWave = 3
	// Noise on a grid of fewer cells than fewestCells fades no more than it does on that many.
	fewestCells = 32
)

// A noiseLayer is a layer or a mask of noise.
type noiseLayer struct {
	path string
	*presets.Layer
	// wavelength is its median wavelength: octaves this long or longer hold half of its power.
	wavelength float64
}

// noises lists the layers and masks of noise that have any weight.
func (p *Plan) noises() (all []noiseLayer) {
	visit := func(path string, l *presets.Layer) {
		for ; l != nil && l.Weight > 0; path, l = table.MaskPath(path), l.Mask {
			if table.Source(l).Name == "noise" {
				all = append(all, noiseLayer{path, l, mainWavelength(l)})
			}
		}
	}
	for i := range p.Preset.Layers {
		visit(table.LayerPath(i), &p.Preset.Layers[i])
	}
	for i, step := range p.Preset.Steps {
		visit(table.MaskPath(table.StepPath(i, step.Name())), step.Mask())
	}
	return all
}

func mainWavelength(l *presets.Layer) float64 {
	bands := slices.Clone(l.Bands)
	for band := (presets.Band{Scale: l.Scale, Amplitude: 1}); len(l.Bands) == 0 && len(bands) < l.Octaves; {
		bands = append(bands, band)
		band = presets.Band{Scale: band.Scale / l.Lacunarity, Amplitude: band.Amplitude * l.Persistence}
	}
	slices.SortFunc(bands, func(a, b presets.Band) int { return cmp.Compare(b.Scale, a.Scale) })
	powers, total := make([]float64, len(bands)), 0.0
	for i, band := range bands {
		total += float64(band.Amplitude * band.Amplitude)
		powers[i] = total
	}
	half, _ := slices.BinarySearch(powers, total/2)
	return bands[half].Scale * min(l.Stretch, 1)
}

// finestWavelength returns the shortest wavelength that does not fade at the full size.
func (p *Plan) finestWavelength() float64 {
	extent := p.Frame().Extent
	return cellsToAWave * min(p.fullCell(), max(extent[0], extent[1])/fewestCells)
}

// fineNoises lists the noises that mostly fade out.
func (p *Plan) fineNoises() []noiseLayer {
	const rounding = 1e-3 // so that following the rounded figure in the note ends the note
	finest := p.finestWavelength() * (1 - rounding)
	return slices.DeleteFunc(p.noises(), func(n noiseLayer) bool { return n.wavelength >= finest })
}

func (p *Plan) noteFine(n noiseLayer) {
	const digits = 4
	short := p.finestWavelength() / n.wavelength
	remedy := fmt.Sprintf("make its scale at least %g", Significant(n.Scale*short, digits))
	if len(n.Bands) > 0 {
		remedy = fmt.Sprintf("make its bands %g times as long", Significant(short, digits))
	}
	size, finer := p.fullSize(), p.fullCell()*cellsToAWave/n.wavelength
	if float64(max(size[0], size[1])-1)*finer <= MostCells {
		for i, samples := range size {
			size[i] = 1 + int(math.Ceil(Significant(float64(samples-1)*finer, resizedDigits)))
		}
		key := "size=" + sizeText(size) + " or more"
		if p.spacing.cell > 0 { // with a cell set, a larger size would only widen the extent
			key = fmt.Sprintf("cell=%g or less over the same extent", Significant(n.wavelength/cellsToAWave, digits))
		}
		remedy = "set " + key + ", or " + remedy
	}
	p.NoteAtf(n.path, "%s: most of this noise is too fine for samples %.3g m apart, and fades out; %s",
		n.path, p.fullCell(), remedy)
}

// sizeText writes a size as the key takes it.
func sizeText(size presets.Size) string {
	if size[0] == size[1] {
		return strconv.Itoa(size[0])
	}
	return strconv.Itoa(size[0]) + "x" + strconv.Itoa(size[1])
}

// LongestWavelength returns the main wavelength of the broadest noise, if the preset has any noise.
func (p *Plan) LongestWavelength() (metres float64, ok bool) {
	for _, n := range p.noises() {
		metres = max(metres, n.wavelength)
	}
	return metres, metres > 0
}
