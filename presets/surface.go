package presets

// A Surface is a kind of ground, such as rock or snow, and the rule for where it lies.
type Surface struct {
	Name      string    `key:"name" default:"surface" doc:"Names the surface's weight map."`
	Palette   Palette   `key:"palette" default:"gray" doc:"The surface's shades, which vary from place to place."`
	Material  *Material `key:"material" auto:"guessed from the name, or else dirt" doc:"Its texture close up: a name from 'terrain material', or pictures of your own."`
	Height    *Span     `key:"height" auto:"anywhere" range:"-1e7,1e7" unit:"m" resize:"height" doc:"The heights at which it lies."`
	Altitude  *Span     `key:"altitude" auto:"anywhere" range:"-1,2" doc:"Its heights as shares of the way from the shore, or the lowest ground, to the highest point."`
	Belt      bool      `key:"belt" default:"false" doc:"Holds altitude to the heights that a snow or tree line can have in the palette's climate."`
	Slope     *Span     `key:"slope" auto:"anywhere" range:"0,90" unit:"°" doc:"The slopes on which it lies."`
	Flow      *Span     `key:"flow" auto:"anywhere" range:"0,1" doc:"How much water passes: 0 on a ridge, 1 in a main river."`
	Sediment  *Span     `key:"sediment" auto:"anywhere" range:"0,1" doc:"How deeply the rock is buried: 0 is bare, 1 a valley floor."`
	Curvature *Span     `key:"curvature" auto:"anywhere" range:"-1,1" doc:"The ground's shape: -1 in a gully, 1 on a crest."`
	Where
	Softness  float64 `key:"softness" default:"0.3" range:"0,1" doc:"How gradually it fades out at its limits."`
	Variation float64 `key:"variation" default:"0.5" range:"0,1" doc:"How ragged its limits are."`
	Cover     float64 `key:"cover" default:"1" range:"0,1" doc:"The share of suitable ground that it takes, in patches."`
	Strata    float64 `key:"strata" default:"0" range:"0,1" doc:"How far its shades follow beds of rock."`
	Channel   *string `key:"channel" auto:"g, b, a in turn, then r" enum:"channels" doc:"The splat map channel that holds its weight. The bare ramp is r."`
}

// Where limits a surface or a scatter to places on the map.
type Where struct {
	Mask     *Layer `key:"mask" auto:"everywhere" doc:"A layer that limits it: absent where the layer is 0, and in full where it is 1."`
	Feature  string `key:"feature" doc:"The name of a feature, or a kind: pad, road, river, lake or stamp; or bank, for their cuts and embankments."`
	Distance *Span  `key:"distance" auto:"on it" range:"-1e4,1e4" unit:"m" resize:"keep" doc:"The distance outside the edge of that feature. Below 0 is inside the feature."`
	Water    *Span  `key:"water" auto:"anywhere" range:"-1e4,1e4" unit:"m" resize:"keep" doc:"How far from the nearest sea, lake or river. Below 0 is in the water."`
}

// A Paint changes the surface with the same name, in only the keys that it gives. If no surface has that name, it adds one.
type Paint struct {
	Name      string    `key:"name" required:"true" doc:"The surface to change, or to add."`
	Palette   *Palette  `key:"palette" auto:"unchanged; a new surface needs one" doc:"The surface's shades, which vary from place to place."`
	Material  *Material `key:"material" auto:"unchanged" doc:"Its texture close up: a name from 'terrain material', or pictures of your own. The bare ramp, called ground, takes this key too."`
	Height    *Span     `key:"height" auto:"unchanged" range:"-1e7,1e7" unit:"m" resize:"height" doc:"The heights at which it lies, in place of its altitude."`
	Altitude  *Span     `key:"altitude" auto:"unchanged" range:"-1,2" doc:"Its heights as shares of the way to the highest point, in place of height."`
	Slope     *Span     `key:"slope" auto:"unchanged" range:"0,90" unit:"°" doc:"The slopes on which it lies."`
	Flow      *Span     `key:"flow" auto:"unchanged" range:"0,1" doc:"How much water passes: 0 on a ridge, 1 in a main river."`
	Sediment  *Span     `key:"sediment" auto:"unchanged" range:"0,1" doc:"How deeply the rock is buried: 0 is bare, 1 a valley floor."`
	Curvature *Span     `key:"curvature" auto:"unchanged" range:"-1,1" doc:"The ground's shape: -1 in a gully, 1 on a crest."`
	Where
	Softness  *float64 `key:"softness" auto:"unchanged" range:"0,1" doc:"How gradually it fades out at its limits."`
	Variation *float64 `key:"variation" auto:"unchanged" range:"0,1" doc:"How ragged its limits are."`
	Cover     *float64 `key:"cover" auto:"unchanged" range:"0,1" doc:"The share of suitable ground that it takes, in patches. 0 removes it."`
	Strata    *float64 `key:"strata" auto:"unchanged" range:"0,1" doc:"How far its shades follow beds of rock."`
	Channel   *string  `key:"channel" auto:"unchanged; r for a new surface" enum:"channels" doc:"The splat map channel that holds its weight."`
}
