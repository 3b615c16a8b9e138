package render

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/noise"
)

// A grain is a square of noise that wraps.
type grain [grainSide * grainSide]float32

const grainSide = 512

func newGrain(ctx context.Context, o noise.Options) (*grain, error) {
	o.Period = [2]float64{grainSide, grainSide}
	n, err := noise.New(o)
	if err != nil {
		return nil, err
	}
	g := new(grain)
	return g, n.Fill(ctx, g[:], noise.Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, grainSide, grainSide)})
}

func (g *grain) at(x, y float32) float32 {
	fx, fy := float32(math.Floor(float64(x))), float32(math.Floor(float64(y)))
	at := func(i, j int) float32 { return g[(int(fy)+j)&(grainSide-1)*grainSide+(int(fx)+i)&(grainSide-1)] }
	u, v := x-fx, y-fy
	return (at(0, 0)*(1-u)+at(1, 0)*u)*(1-v) + (at(0, 1)*(1-u)+at(1, 1)*u)*v
}

// ledges returns how much lighter or darker the rock is at texel (x, y) and height
// z. A texture laid from above smears down a cliff, and this gives back the
// detail that it lacks there.
func (w *world) ledges(x, y, z, footprint float32) float32 {
	const gentlest, widest = 0.7, 2.5 // a gradient, and a footprint in texels
	if footprint >= widest {
		return 1
	}
	g, width := w.heights, w.ground.width
	i := min(max(int(y), 0), w.ground.height-2)*width + min(max(int(x), 0), width-2)
	top, bottom, perCell := g.Data[i:][:2], g.Data[i+width:][:2], float32(1/g.Cell)
	east, south := top[1]+bottom[1]-top[0]-bottom[0], bottom[0]+bottom[1]-top[0]-top[1]
	east, south = east*east, south*south
	squared := (east + south) * perCell * perCell / 4
	if squared <= gentlest*gentlest {
		return 1
	}
	strength := smoothstep(gentlest, 2.4, sqrt(squared)) * smoothstep(widest, 0.8, footprint)
	// Each way that a face can look has its own pattern, which is longer than it is high.
	up, facesEast := 2.6*(z-w.lo.z)*perCell, east/(east+south)
	return max(1+1.2*strength*(facesEast*w.rock.at(1.9*y, up)+(1-facesEast)*w.rock.at(1.9*x, up)), 0.3)
}
