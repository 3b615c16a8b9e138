package plan

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/presets"
)

// The limits on possible instances, counted as area over spacing squared. The first is for one build or
// tile, and keeps its files under 2 GB. The second is for a whole world of tiles.
const (
	mostInstances      = 50e6
	mostWorldInstances = 2e9
)

// Entries returns the preset's scatter, with its defaults settled.
func (p *Plan) Entries() (entries []scatter.Entry) {
	for _, s := range p.Preset.Scatter {
		form, _ := scatter.FormOf(s.Name)
		if s.Form != nil {
			form = model.Form(*s.Form)
		}
		usual := scatter.HabitOf(form)
		entries = append(entries, scatter.Entry{
			Name: s.Name, Form: form, Seed: p.NamedSeed(scatterStream, s.Name), Cover: s.Cover, Clumps: s.Clumps,
			Files: *cmp.Or(s.Model, new(presets.Files)), Tilt: *cmp.Or(s.Tilt, &usual.Tilt),
			Listed:  *cmp.Or(s.List, new(!usual.Carpets)),
			Spacing: *cmp.Or(s.Spacing, &usual.Spacing), Size: *cmp.Or(s.Size, new(presets.Span(usual.Size))),
		})
	}
	return entries
}

// NoteForms gives a note for each entry that has no form and no model, and whose name suggests none.
func (p *Plan) NoteForms() {
	for i, s := range p.Preset.Scatter {
		if form, ok := scatter.FormOf(s.Name); !ok && s.Form == nil && s.Model == nil {
			p.NoteAtf(fmt.Sprintf("scatter.%d.name", i), "%q suggests no form, so it is drawn as a %s; give it a `model`, or a `form`: %s",
				s.Name, form, strings.Join(choices.Strings(model.Forms()), ", "))
		}
	}
}

// shippedScatter returns the scatter that the preset ships with, if it is a built-in preset.
func (p *Plan) shippedScatter() []presets.Scatter {
	if p.Preset.Path != "" || !slices.Contains(presets.Names(), p.Preset.Name) {
		return nil
	}
	shipped, err := presets.Load(p.Preset.Name)
	if err != nil {
		return nil
	}
	return shipped.Scatter
}

// settleScatter leaves out scatter that a terrain is too small to stand on. It also leaves out a
// built-in preset's own where a wider extent would make its files huge, since nobody asked for those.
func (p *Plan) settleScatter() {
	const leastExtent, mostUnasked = 10, 5e6
	switch {
	case len(p.Preset.Scatter) == 0:
		return
	case *p.Preset.Extent < leastExtent:
		p.NoteAtf("extent", "a terrain under %d m wide has no scatter", leastExtent)
	case p.room() > mostUnasked && reflect.DeepEqual(p.Preset.Scatter, p.shippedScatter()):
		p.NoteAtf("extent", "%s is too wide for its own scatter, which is left out; "+
			"to keep it, build a copy from `terrain init %[1]s`", p.Preset.Name)
	default:
		return
	}
	p.Preset.Scatter = nil
}

// room returns the most instances that the listed entries could have.
func (p *Plan) room() (instances float64) {
	extent := p.Frame().Extent
	for _, e := range p.Entries() {
		if e.Listed {
			instances += extent[0] * extent[1] / (e.Spacing * e.Spacing)
		}
	}
	return instances
}

// CheckScatter returns an error if the scatter could have too many instances for the given number of tiles.
func (p *Plan) CheckScatter(tiles int) error {
	entries, densest, room := p.Entries(), 0, p.room()
	for i, e := range entries {
		if e.Listed && (e.Spacing < entries[densest].Spacing || !entries[densest].Listed) {
			densest = i
		}
	}
	part, most, remedy := "the terrain", mostInstances, "cut it up with `terrain tiles`"
	switch {
	case room > mostWorldInstances:
		remedy = "make the extent less"
		if float64(tiles)*mostInstances > mostWorldInstances {
			part, most = "the world", mostWorldInstances
		} else {
			most *= float64(tiles)
		}
	case tiles > 1:
		part, room, remedy = "each tile", room/float64(tiles), "cut it into more tiles"
	}
	if room <= most {
		return nil
	}
	const million, tenths = 1e6, 10
	wider := math.Ceil(tenths*math.Sqrt(room/most)) / tenths
	return p.Preset.Errorf(fmt.Sprintf("scatter.%d.spacing", densest),
		"%s has room for %.0f million instances, and the most is %.0f million; "+
			"make the spacings %g times as wide, or %s",
		part, math.Ceil(room/million), most/million, wider, remedy)
}
