package plan

import (
	"math"
	"regexp"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// isStamp reports whether the import at a path is a feature's, and so no part of the terrain's own ground.
func isStamp(path string) bool { return strings.HasPrefix(path, "features.") }

// remedy matches the last clause of a message of heightio, if that names a layer's key.
var remedy = regexp.MustCompile(`(; [^;]*\bset )(\w+): ([^;]*)$`)

// worded rewrites a remedy such as "set crop: X" as "set PATH.crop=X", which the user can pass to --set.
// A stamp has fewer keys than a layer, so a remedy that it cannot use is dropped.
func worded(message, path string) string {
	found := remedy.FindStringSubmatch(message)
	if found == nil {
		return message
	}
	message, key := strings.TrimSuffix(message, found[0]), found[2]
	if isStamp(path) && key != "encoding" && key != "samples" {
		return message
	}
	return message + found[1] + path + "." + key + "=" + found[3]
}

func (p *Plan) noteFlaws(path string, l *presets.Layer, file *Import) {
	for _, note := range file.Notes {
		p.NoteAtf(path, "%s: %s", file.name, worded(note, path))
	}
	if file.Filled > 0 {
		percent := min(100*float64(file.Filled)/float64(len(file.Heights.Data)), 100)
		p.NoteAtf(path, "%s: filled %d samples (%.3g%%) that had no data", file.name, file.Filled, percent)
	}
	const terraced = 8
	switch {
	case file.Bits == 0 || file.Bits > terraced || l.Smooth || strings.HasSuffix(path, table.MaskPath("")):
	case isStamp(path):
		p.NoteAtf(path, "%s has only %d bits, so slopes will show terraces; a file of 16 bits has none",
			file.name, file.Bits)
	default:
		p.NoteAtf(path, "%s has only %d bits, so slopes will show terraces; %s.smooth=true smooths them",
			file.name, file.Bits, path)
	}
}

// noteLayers gives notes on keys that do not act on imported files as a user would expect.
func (p *Plan) noteLayers() {
	if p.First != nil && p.Preset.Origin != (presets.Point{}) {
		p.NoteAtf("origin", "origin moves only noise, and not %s; to take a part of a file, set crop",
			p.First.name)
	}
	var placed *Import
	for path, l := range p.Preset.Imports() {
		switch file := p.Imports[l]; {
		case isStamp(path) || file.Place == nil:
		case placed == nil:
			placed = file
		case !coversSame(placed, file):
			p.NoteAtf(path, "%s and %s cover different ground, but each layer is stretched over the whole terrain; "+
				"to join neighbours, list them in one layer: file: [%[1]s, %[2]s]", placed.name, file.name)
		}
	}
	for i := 1; i < len(p.Preset.Layers) && p.Measured != nil && p.Preset.Elevation == nil; i++ {
		l := &p.Preset.Layers[i]
		if table.Source(l).Name == "noise" && l.Blend == heightmap.Add && l.Amplitude == nil && l.Weight > 0 {
			path := table.LayerPath(i)
			p.NoteAtf(path, "%s only raises %s, by up to %.3g m; to add hills and hollows of a given height, set %[1]s.amplitude",
				path, p.Measured.name, l.Weight*float64(p.Measured.Span[1]-p.Measured.Span[0]))
		}
	}
}

// coversSame reports whether two files cover the same ground, to within a cell of the coarser.
func coversSame(a, b *Import) bool {
	one, other := a.Place.Bounds(), b.Place.Bounds()
	coarsest := min(a.Heights.Rect.Dx(), a.Heights.Rect.Dy(), b.Heights.Rect.Dx(), b.Heights.Rect.Dy())
	cell := max(one[2]-one[0], one[3]-one[1]) / float64(coarsest)
	for i := range one {
		if math.Abs(one[i]-other[i]) > cell {
			return false
		}
	}
	return true
}
