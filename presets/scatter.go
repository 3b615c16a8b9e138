package presets

import (
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/choices"
)

func init() { enums["forms"] = choices.Strings(model.Forms()) }

// A Scatter is one kind of tree or rock, and the rule for where it stands: wherever all of its limits hold.
type Scatter struct {
	Name      string   `key:"name" required:"true" doc:"Names its files."`
	Form      *string  `key:"form" auto:"from the name, such as pine, oak or boulder; or else broadleaf" enum:"forms" doc:"The built-in model that is drawn and exported for it. It also sets the defaults of spacing, size, tilt and list."`
	Model     *Files   `key:"model" auto:"its form" items:"1,16" asset:"true" doc:"Your own GLB file, or a list of variants, in place of the form's models."`
	Tilt      *float64 `key:"tilt" auto:"0 for trees, and up to 0.9 for rocks" range:"0,1" doc:"How far they lean with the slope: 0 stands upright, and 1 square to it."`
	Spacing   *float64 `key:"spacing" auto:"from 0.5 to 30, by its form" range:"0.1,1e5" ui:"2,60" unit:"m" resize:"keep" doc:"The mean distance between neighbours, where they are densest. No two are nearer than 0.7 times the spacing."`
	Size      *Span    `key:"size" auto:"by its form" range:"0.01,1000" unit:"m" resize:"keep" doc:"The heights of the smallest and the largest instance. Instances are smaller where they thin out."`
	Surface   string   `key:"surface" doc:"The name of a surface. Instances stand only where that surface shows."`
	Height    *Span    `key:"height" auto:"anywhere" range:"-1e7,1e7" unit:"m" resize:"height" doc:"The heights at which they stand."`
	Slope     *Span    `key:"slope" auto:"anywhere" range:"0,90" unit:"°" doc:"The slopes on which they stand."`
	Flow      *Span    `key:"flow" auto:"anywhere" range:"0,1" doc:"How much water passes: 0 on a ridge, 1 in a main river."`
	Sediment  *Span    `key:"sediment" auto:"anywhere" range:"0,1" doc:"How deeply the rock is buried: 0 is bare, 1 a valley floor."`
	Curvature *Span    `key:"curvature" auto:"anywhere" range:"-1,1" doc:"The ground's shape: -1 in a gully, 1 on a crest."`
	Where
	Softness  float64 `key:"softness" default:"0.3" range:"0,1" doc:"How gradually they thin out toward their limits, which they never pass."`
	Variation float64 `key:"variation" default:"0.5" range:"0,1" doc:"How ragged their limits are."`
	Cover     float64 `key:"cover" default:"1" range:"0,1" doc:"The share of suitable ground that they take. The rest is clearings."`
	Clumps    float64 `key:"clumps" default:"0.4" range:"0,1" doc:"0 spreads them evenly, and 1 leaves bare ground between groups."`
	List      *bool   `key:"list" auto:"true, except for grass and reeds" doc:"Writes each instance to a CSV file. Otherwise only their density is written, for an engine's own foliage tools."`
}

// Files are paths from the preset's folder. A preset may give a single one without a list.
type Files []string

func (s *Scatter) check(p place) error {
	if s.Name == "" {
		return p.at("name").want("a name, such as pine")
	}
	if s.Model != nil && slices.Contains(*s.Model, "") {
		return p.at("model").want("the path of a GLB file, or a list of them")
	}
	return nil
}
