package presets

// A Surface is a material, such as rock or snow, and the rule for where it lies.
type Surface struct {
	Name      string  `key:"name" default:"surface" doc:"Names the surface's weight map."`
	Palette   Palette `key:"palette" default:"gray" doc:"The surface's shades, which vary from place to place."`
	Height    *Span   `key:"height" auto:"anywhere" range:"-1e7,1e7" unit:"m" resize:"height" doc:"The heights at which it lies."`
	Slope     *Span   `key:"slope" auto:"anywhere" range:"0,90" unit:"°" doc:"The slopes on which it lies."`
	Flow      *Span   `key:"flow" auto:"anywhere" range:"0,1" doc:"How much water passes: 0 on a ridge, 1 in a main river."`
	Sediment  *Span   `key:"sediment" auto:"anywhere" range:"0,1" doc:"How deeply the rock is buried: 0 is bare, 1 a valley floor."`
	Curvature *Span   `key:"curvature" auto:"anywhere" range:"-1,1" doc:"The ground's shape: -1 in a gully, 1 on a crest."`
	Softness  float64 `key:"softness" default:"0.3" range:"0,1" doc:"How gradually it fades out at its limits."`
	Variation float64 `key:"variation" default:"0.5" range:"0,1" doc:"How ragged its limits are."`
	Cover     float64 `key:"cover" default:"1" range:"0,1" doc:"The share of suitable ground that it takes, in patches."`
	Strata    float64 `key:"strata" default:"0" range:"0,1" doc:"How far its shades follow beds of rock."`
	Channel   *string `key:"channel" auto:"g, b, a in turn, then r" enum:"channels" doc:"The splat map channel that holds its weight. The bare ramp is r."`
}
