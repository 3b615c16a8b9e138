package presets

import "github.com/terrain/terrain/render"

// Preview is how a terrain's previews are rendered.
type Preview struct {
	Size       Size               `key:"size" default:"[1600, 900]" range:"2,8192" doc:"The picture's size in pixels."`
	View       render.View        `key:"view" default:"block" enum:"views" doc:"A landscape seen from the air, a cut block with sides, a map seen from above, or the ground as a player sees it."`
	Projection *render.Projection `key:"projection" auto:"perspective; a map is always orthographic" enum:"projections" doc:"Whether distant things look smaller."`
	Azimuth    float64            `key:"azimuth" default:"150" range:"-360,360" ui:"0,360" unit:"°" doc:"Where the camera stands, clockwise from north."`
	Altitude   *float64           `key:"altitude" auto:"to suit the view" range:"-90,90" unit:"°" doc:"How steeply the camera looks down. From the ground, a negative angle looks up; other views need at least 1."`
	Zoom       float64            `key:"zoom" default:"1" range:"0.1,100" ui:"0.5,8" doc:"Magnifies the automatic framing."`
	Focus      *Point             `key:"focus" auto:"the middle; from the ground, the best view" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The place to look at: [east, south] of the north-west corner."`
	Position   *Point             `key:"position" auto:"a good viewpoint" range:"-1e9,1e9" unit:"m" resize:"length" doc:"Where the player stands in the view from the ground: [east, south] of the north-west corner."`
	Eye        float64            `key:"eye" default:"1.7" range:"0.1,1e5" ui:"0.5,50" unit:"m" resize:"keep" doc:"The height of the player's eye above the ground, the water or a bridge."`
	Sun        Sun                `key:"sun" default:"{}" doc:"Where the sun stands."`
	Haze       float64            `key:"haze" default:"0.3" range:"0,1" doc:"How thick the air is. At 0 there is none, and the sky is black."`
	Exposure   float64            `key:"exposure" default:"0" range:"-5,5" ui:"-2,2" doc:"Brightens the picture, in stops."`
	Shadows    bool               `key:"shadows" default:"true" doc:"Draws cast shadows and ambient occlusion."`
	Antialias  int                `key:"antialias" default:"2" range:"1,4" doc:"Samples along each side of a pixel."`
	Frames     int                `key:"frames" default:"48" range:"2,720" doc:"The number of pictures in a turntable."`
}

// Sun is where the sun stands.
type Sun struct {
	Azimuth  float64 `key:"azimuth" default:"250" range:"-360,360" ui:"0,360" unit:"°" doc:"Clockwise from north."`
	Altitude float64 `key:"altitude" default:"25" range:"0,90" unit:"°" doc:"Above the horizon."`
}
