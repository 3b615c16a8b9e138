package presets

import (
	"reflect"

	"github.com/terrain/terrain/internal/plan/table"
)

// A Step changes the terrain's shape. Exactly one field is set.
//
// The fields' tags also say what each step needs and what it leaves behind; package table reads them.
type Step struct {
	Island  *Island  `key:"island" leaves:"coast lowland" doc:"Sinks the edges into the sea."`
	Erode   *Erode   `key:"erode" needs:"global" leaves:"water coast" doc:"Carves valleys and ridges, and deposits the sediment."`
	Glacier *Glacier `key:"glacier" needs:"global" leaves:"water coast" doc:"Carves troughs, cirques, tarns and fjords. It belongs right after erode."`
	Coast   *Coast   `key:"coast" needs:"global" leaves:"water coast" doc:"Cuts cliffs into headlands, and lays beaches in bays. It belongs right after erode or glacier."`
	Detail  *Detail  `key:"detail" needs:"halo" doc:"Adds the valleys and rock that are finer than the input, and keeps the ground, its lakes and its flats."`
	Thermal *Thermal `key:"thermal" needs:"global" doc:"Lets steep rock crumble into talus slopes."`
	Terrace *Terrace `key:"terrace" doc:"Cuts slopes into benches and cliffs."`
	Curve   *Curve   `key:"curve" doc:"Reshapes heights by a smooth curve."`
	Blur    *Blur    `key:"blur" needs:"halo" doc:"Smooths the ground."`
	Clamp   *Clamp   `key:"clamp" leaves:"metres" doc:"Cuts off peaks or fills hollows. Without a mask, it narrows elevation."`
	Invert  *Invert  `key:"invert" doc:"Turns peaks into pits."`
	Craters *Craters `key:"craters" doc:"Scatters rimmed bowls of many sizes."`
	Dunes   *Dunes   `key:"dunes" doc:"Lays waves with a gentle and a steep side across the wind."`
	Custom  *Custom  `key:"custom" needs:"halo program" doc:"Runs a step that a Go program supplies."`
}

// Name returns the key of the field that is set.
func (s Step) Name() string {
	row, _ := table.Step(s)
	return row.Name
}

// Mask returns the mask of the field that is set, or nil.
func (s Step) Mask() *Layer {
	_, keys := table.Step(s)
	if keys == nil {
		return nil
	}
	return reflect.ValueOf(keys).Elem().FieldByName("Mask").Interface().(*Layer)
}

// Masked holds the key that every step has.
type Masked struct {
	Mask *Layer `key:"mask" doc:"Limits the step to where a layer is high, or to chosen heights and slopes."`
}

// Island sinks the edges into the sea.
type Island struct {
	Radius    *float64 `key:"radius" auto:"to the edges" range:"0.001,1e9" ui:"500,20000" unit:"m" resize:"length" doc:"The distance from the middle beyond which all is sea."`
	Roughness float64  `key:"roughness" default:"0.5" range:"0,1" doc:"How far the coast strays from a circle."`
	Masked
}

// Erode carves the land as water and weather would.
type Erode struct {
	Strength float64  `key:"strength" default:"0.7" range:"0,1" doc:"From the untouched input at 0 to a mature landscape at 1."`
	Spacing  float64  `key:"spacing" default:"200" range:"1,1e6" ui:"20,600" unit:"m" resize:"keep" doc:"The distance between the smallest valleys: tens of metres in badlands, and hundreds in soil."`
	Talus    float64  `key:"talus" default:"38" range:"5,85" unit:"°" doc:"The slope at which rock crumbles. Hard rock stands steeper."`
	Sediment float64  `key:"sediment" default:"0.5" range:"0,1" doc:"How far valley floors, fans and beaches spread."`
	Gullies  float64  `key:"gullies" default:"0.5" range:"0,1" doc:"How deeply runoff scores the slopes."`
	Crags    float64  `key:"crags" default:"0.5" range:"0,1" doc:"How rough bare rock is."`
	Strata   float64  `key:"strata" default:"0.15" range:"0,1" doc:"How plainly hard and soft beds stand out."`
	Dip      float64  `key:"dip" default:"0" range:"0,70" unit:"°" doc:"How steeply the beds are folded. Tilted beds make long ridges with a steep and a gentle side."`
	Faults   float64  `key:"faults" default:"0.3" range:"0,1" doc:"How far faults and joints steer the valleys and break the rock."`
	Rounding float64  `key:"rounding" default:"0" range:"0,1" doc:"How far creeping soil rounds the ridges."`
	Lakes    float64  `key:"lakes" default:"0.3" range:"0,1" doc:"How many hollows hold water."`
	Rivers   float64  `key:"rivers" default:"0.5" range:"0,1" doc:"How much water the valleys carry; 0 leaves them dry."`
	Inflow   *float64 `key:"inflow" auto:"12 on a terrain under 20 km², from a strength of 0.5" range:"0,1e6" ui:"0,500" unit:"km²" doc:"The catchment in km² of a river that enters from beyond the edge; 0 for none."`
	Masked
}

// Glacier carves the land as ice would.
type Glacier struct {
	Strength float64  `key:"strength" default:"0.7" range:"0,1" doc:"How deeply the ice cut."`
	Snowline *float64 `key:"snowline" auto:"above the lowest 30% of the land" range:"-1e7,1e7" ui:"0,4000" unit:"m" resize:"height" doc:"The height above which ice formed. Lower makes longer glaciers."`
	Tarns    float64  `key:"tarns" default:"0.5" range:"0,1" doc:"How many basins the ice gouged for lakes."`
	Masked
}

// Coast shapes the shore as waves would.
type Coast struct {
	Cliffs  float64 `key:"cliffs" default:"0.5" range:"0,1" doc:"How far headlands are cut back."`
	Beaches float64 `key:"beaches" default:"0.5" range:"0,1" doc:"How much of the shore is sand."`
	Wind    float64 `key:"wind" default:"270" range:"-360,360" ui:"0,360" unit:"°" doc:"Where the waves come from, clockwise from north. That side has more cliffs."`
	Masked
}

// Detail adds what a coarse input lacks.
type Detail struct {
	Strength float64  `key:"strength" default:"0.5" range:"0,1" doc:"How much is added. At 0.5, real ground regains about as much roughness as its sampling lost."`
	Below    *float64 `key:"below" auto:"the cell of a file in metres, or else twice the spacing" range:"0.01,1e6" ui:"1,1000" unit:"m" resize:"length" doc:"The size of the input's finest landforms. Only finer ones are added."`
	Spacing  float64  `key:"spacing" default:"200" range:"1,1e6" ui:"20,600" unit:"m" resize:"keep" doc:"The distance between the smallest valleys."`
	Gullies  float64  `key:"gullies" default:"0.5" range:"0,1" doc:"How deeply runoff scores the slopes between the valleys."`
	Crags    float64  `key:"crags" default:"0.5" range:"0,1" doc:"How much rock is bare, and how rough it is."`
	Masked
}

// Thermal lets steep rock crumble.
type Thermal struct {
	Strength float64 `key:"strength" default:"0.5" range:"0,1" doc:"How far the debris travels."`
	Talus    float64 `key:"talus" default:"34" range:"1,85" unit:"°" doc:"The slope at which debris comes to rest."`
	Masked
}

// Terrace cuts slopes into benches and cliffs.
type Terrace struct {
	Levels    int     `key:"levels" default:"8" range:"1,1000" ui:"1,30" doc:"The number of cliffs from the lowest point to the highest."`
	Sharpness float64 `key:"sharpness" default:"0.6" range:"0,1" doc:"How flat the benches are and how steep the cliffs."`
	Variation float64 `key:"variation" default:"0.5" range:"0,1" doc:"How much the cliffs differ in height."`
	Masked
}

// Curve reshapes heights.
type Curve struct {
	Points []Point `key:"points" default:"[[0, 0], [0.5, 0.3], [1, 1]]" range:"0,1" items:"2,64" doc:"[from, to] pairs, where 0 is the lowest elevation and 1 the highest."`
	Masked
}

// Blur smooths the ground.
type Blur struct {
	Radius float64 `key:"radius" default:"50" range:"0,1e9" ui:"0,1000" unit:"m" resize:"length" doc:"The standard deviation of the Gaussian."`
	Masked
}

// Clamp cuts off peaks or fills hollows.
type Clamp struct {
	Min      *float64 `key:"min" auto:"no limit" range:"-1e7,1e7" ui:"-500,4000" unit:"m" resize:"height" doc:"The lowest height left."`
	Max      *float64 `key:"max" auto:"no limit" range:"-1e7,1e7" ui:"-500,4000" unit:"m" resize:"height" doc:"The highest height left."`
	Softness float64  `key:"softness" default:"0" range:"0,1e7" ui:"0,500" unit:"m" resize:"length" doc:"Rounds the cut's edge over this much height."`
	Masked
}

// Invert turns peaks into pits.
type Invert struct {
	Masked
}

// Craters scatters rimmed bowls.
type Craters struct {
	Diameter Span    `key:"diameter" default:"[40, 3000]" range:"0.001,1e9" unit:"m" resize:"length" doc:"The smallest and the largest crater. Small ones are far more common."`
	Density  float64 `key:"density" default:"0.5" range:"0,1" doc:"How crowded they are."`
	Depth    float64 `key:"depth" default:"0.18" range:"0,1" ui:"0,0.4" doc:"A fresh crater's depth, as a share of its diameter."`
	Age      float64 `key:"age" default:"0.6" range:"0,1" doc:"How many are worn and shallow."`
	Masked
}

// Dunes lays waves across the wind.
type Dunes struct {
	Spacing   float64 `key:"spacing" default:"400" range:"0.001,1e9" ui:"10,2000" unit:"m" resize:"length" doc:"The distance from crest to crest."`
	Height    float64 `key:"height" default:"40" range:"0,1e7" ui:"0,200" unit:"m" resize:"length" doc:"The height of the tallest."`
	Wind      float64 `key:"wind" default:"270" range:"-360,360" ui:"0,360" unit:"°" doc:"Where the wind comes from, clockwise from north."`
	Sinuosity float64 `key:"sinuosity" default:"0.5" range:"0,1" doc:"How much the crests wind, fork and break up."`
	Masked
}

// Custom runs a step that a Go program supplies.
type Custom struct {
	Name string `key:"name" required:"true" doc:"Its name in pipeline.Options.Steps."`
	Masked
}
