// Package render draws terrain meshes with a software rasteriser.
//
// The same scene gives the same picture with any number of threads. Pictures
// may differ slightly between machines, and may improve between releases.
package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// A View is a way to frame a terrain.
type View string

// The views.
const (
	Block     View = "block"     // the whole terrain, cut out, with sides; the default
	Landscape View = "landscape" // from above its edge, under a sky
	Map       View = "map"       // from straight above, north up
	Ground    View = "ground"    // from a player's eye
)

// Views lists every view.
func Views() []View { return []View{Block, Landscape, Map, Ground} }

// A Projection says whether distant things look smaller.
type Projection string

// The projections. A Map is always orthographic, and the view from the Ground never.
const (
	Perspective  Projection = "perspective" // the default
	Orthographic Projection = "orthographic"
)

// Projections lists every projection.
func Projections() []Projection { return []Projection{Perspective, Orthographic} }

// Options say how to draw a scene. Start from [DefaultOptions]. Angles are
// degrees, and azimuths run clockwise from north.
type Options struct {
	// Size is the picture's width and height, up to 8192.
	Size       image.Point
	View       View
	Projection Projection
	// Azimuth is where the camera stands, and Altitude how steeply it looks
	// down. A player on the [Ground] looks up at a negative Altitude. An Altitude of 0 suits the view.
	Azimuth, Altitude float64
	// Zoom magnifies the automatic framing, about Focus if that is not nil:
	// metres east and south of the north-west corner.
	Zoom  float64
	Focus *[2]float64
	// Position is where the player stands in the view from the [Ground]. Eye is the eye's height
	// in metres, and 0 stands for 1.7. Where Position or Focus is nil, a good one is found.
	Position *[2]float64
	Eye      float64

	SunAzimuth, SunAltitude float64
	// Haze is how thick the air is, up to 1. At 0 the sky is black.
	Haze float64
	// Exposure brightens the picture, in stops.
	Exposure float64
	// Shadows turns on cast shadows and ambient occlusion.
	Shadows bool
	// Antialias is the number of samples along each side of a pixel, up to 4.
	Antialias int
	// Seed picks the weather: the clouds, and the colour of the sky.
	Seed uint64
}

// DefaultOptions returns options that suit most terrain.
func DefaultOptions() Options {
	return Options{
		Size: image.Pt(1600, 900), View: Block, Projection: Perspective, Azimuth: 150, Zoom: 1,
		SunAzimuth: 250, SunAltitude: 25, Haze: 0.3, Shadows: true, Antialias: 2,
	}
}

// Render draws a scene.
func Render(ctx context.Context, s Scene, o Options) (picture *image.NRGBA, err error) {
	err = Turntable(ctx, s, o, 1, func(frame *image.NRGBA) error {
		picture = frame
		return nil
	})
	return picture, err
}

// Turntable draws a scene from evenly spaced azimuths, all framed alike, and
// passes each picture to show. A player on the [Ground] turns on the spot.
func Turntable(ctx context.Context, s Scene, o Options, frames int, show func(*image.NRGBA) error) error {
	if show == nil {
		return errors.New("there is no function to show the pictures")
	}
	o = o.withDefaults()
	if err := errors.Join(s.check(), o.check()); err != nil {
		return err
	}
	w := newWorld(s, o)
	cameras, err := w.cameras(ctx, s, o, frames)
	if err != nil {
		return err
	}
	if err := w.dress(ctx, s, o, cameras); err != nil {
		return err
	}
	for _, c := range cameras {
		picture, err := w.draw(ctx, c, o)
		if err == nil {
			err = show(picture)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.View, o.Zoom, o.Antialias = cmp.Or(o.View, Block), cmp.Or(o.Zoom, 1), cmp.Or(o.Antialias, 1)
	o.Size, o.Eye = cmp.Or(o.Size, DefaultOptions().Size), cmp.Or(o.Eye, usualEye)
	return o
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func (o Options) check() error {
	switch {
	case min(o.Size.X, o.Size.Y) < 1 || max(o.Size.X, o.Size.Y) > 8192:
		return fmt.Errorf("the picture is %dx%d; each side must be from 1 to 8192", o.Size.X, o.Size.Y)
	case !slices.Contains(Views(), o.View):
		return fmt.Errorf("unknown view %q; choose from %v", o.View, Views())
	case o.Projection != "" && !slices.Contains(Projections(), o.Projection):
		return fmt.Errorf("unknown projection %q; choose from %v", o.Projection, Projections())
	case o.Antialias < 1 || o.Antialias > mostAntialias:
		return fmt.Errorf("antialias is %d; it must be from 1 to 4", o.Antialias)
	case !finite(o.Azimuth, o.Altitude, o.Zoom, o.SunAzimuth, o.SunAltitude, o.Haze, o.Exposure),
		o.Focus != nil && !finite(o.Focus[:]...):
		return errors.New("an angle, the zoom, the focus, the haze or the exposure is not a finite number")
	case o.Position != nil && !finite(o.Position[:]...):
		return errors.New("the position is not a pair of finite numbers")
	case o.Eye < 0 || !finite(o.Eye):
		return fmt.Errorf("eye is %g; it must be a height above the ground", o.Eye)
	case o.Zoom < 0:
		return fmt.Errorf("zoom is %g; it must be positive", o.Zoom)
	}
	return nil
}
