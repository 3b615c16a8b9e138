package render

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// shaderOver returns the shader of a player who stands in the middle of a scene, under a clear sky.
func shaderOver(t *testing.T, s Scene) *shader {
	o := standing([2]float64{500, 500}, [2]float64{900, 500})
	o.Haze, o.SunAzimuth, o.SunAltitude = 0.3, 270, 40
	w := newWorld(s, o)
	cameras := fixture.Must(w.cameras(t.Context(), s, o, 1))
	fixture.OK(t, w.dress(t.Context(), s, o, cameras))
	return newShader(t.Context(), w, cameras[0], o)
}

func TestWaterMirrorsMoreAtAGrazingAngle(t *testing.T) {
	s := shaderOver(t, redScene(level))
	// mirrored returns the share of the water's own colour that gives way to the reflection.
	mirrored := func(altitude float64) float32 {
		r := ray{vec{500, 500, 2}, direction(90, -altitude)}
		depth := -r.from.z / r.along.z
		return 1 - s.reflect(gray(1), r, depth).sub(s.reflect(vec{}, r, depth)).x
	}
	if steep, middle, grazing := mirrored(80), mirrored(20), mirrored(3); steep > 0.06 || grazing < 0.5 ||
		middle < steep || middle > grazing {
		t.Errorf("water mirrors %.2f from above, %.2f at 20° and %.2f at 3°", steep, middle, grazing)
	}
}

func TestTheSunGlintsOnlyInTheMirroredDirection(t *testing.T) {
	s := shaderOver(t, redScene(level))
	glint := func(azimuth, altitude float64) float32 {
		return s.glint(vec{500, 500, 0}, direction(azimuth, altitude), 1).x
	}
	if at := glint(270, 40); at <= glint(270, 50) || at <= glint(255, 40) || glint(90, 40) != 0 {
		t.Errorf("the glint is %g toward the sun, and %g away from it", at, glint(90, 40))
	}
}

func TestHazeGrowsWithDistanceAndThinsWithHeight(t *testing.T) {
	s := shaderOver(t, redScene(hills))
	// clarity returns the share of each colour that comes through.
	clarity := func(height, distance float32) vec {
		r := ray{vec{100, 500, height}, vec{1, 0, 0}}
		return s.throughAir(gray(1), r, distance).sub(s.throughAir(vec{}, r, distance))
	}
	near, far, high := clarity(-50, 100), clarity(-50, 700), clarity(60, 700)
	if near.z < 0.98 || far.z >= near.z || high.z <= far.z || far.x <= far.y || far.y <= far.z {
		t.Errorf("the air passes %v nearby, %v from afar, and %v from afar and high up", near, far, high)
	}
}

func TestTheSkyIsBrightestTowardTheSunAndBluestOverhead(t *testing.T) {
	sky := shaderOver(t, redScene(level)).sky
	sunward, away := sky.clear(direction(270, 10), 0.18), sky.clear(direction(90, 10), 0.18)
	if overhead := sky.clear(zenith, 100); sunward.x <= away.x || overhead.z/overhead.x <= away.z/away.x {
		t.Errorf("the sky is %v toward the sun, %v away from it, and %v overhead", sunward, away, overhead)
	}
}

func TestLightComesFromTheSunAndShadeIsBlue(t *testing.T) {
	l := shaderOver(t, redScene(level)).light
	facing, slanted, turned := l.on(l.toSun, 1, 1), l.on(zenith, 1, 1), l.on(direction(90, 30), 1, 1)
	if facing.x <= slanted.x || slanted.x <= turned.x {
		t.Errorf("the light is %v head on, %v on level ground, and %v on a slope that is turned away", facing, slanted, turned)
	}
	if shade, hollow := l.on(zenith, 0, 1), l.on(zenith, 0, 0.3); shade.z <= shade.x || facing.z >= facing.x ||
		hollow.z > shade.z/2 {
		t.Errorf("sunlight is %v, open shade %v, and shade in a hollow %v", facing, shade, hollow)
	}
}
