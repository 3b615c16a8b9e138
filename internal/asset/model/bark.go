package model

import "image"

// barkSide gives texels of about 4 mm on a grown tree.
const barkSide = 256

// solidSkin paints an opaque skin that repeats. The side is a power of two, and paint returns
// the colour and the height, in texels, at a place in the unit square.
func solidSkin(name string, side int, roughness float32, paint func(u, v float32) (color vec, height float32)) *Skin {
	box, table := image.Rect(0, 0, side, side), gamma()
	skin := &Skin{Name: name, Color: image.NewNRGBA(box), Normal: image.NewNRGBA(box), Factor: white, Roughness: roughness}
	heights := make([]float32, side*side)
	for i := range heights {
		var color vec
		color, heights[i] = paint(share(i%side, side), share(i/side, side))
		setOpaque(skin.Color, i, table.encode(color))
	}
	at := func(x, y int) float32 { return heights[y&(side-1)*side+x&(side-1)] }
	for y := range side {
		for x := range side {
			setOpaque(skin.Normal, y*side+x, encodeNormal(mul(at(x-1, y)-at(x+1, y), 0.5), mul(at(x, y+1)-at(x, y-1), 0.5)))
		}
	}
	return skin
}

func setOpaque(picture *image.NRGBA, index int, texel [3]uint8) {
	*(*[4]uint8)(picture.Pix[4*index:]) = [4]uint8{texel[0], texel[1], texel[2], 255}
}

// A platedBark is split by furrows into plates. Long plates make an oak's ridges, and short ones
// a spruce's scales.
type platedBark struct {
	plate, furrow vec
	columns, rows int
	// depth is the furrows' depth in texels.
	depth float32
}

func (b platedBark) skin(r *rng) *Skin {
	plates := newMosaic(r, b.columns, b.rows)
	wander, flakes, grain, patches := newLattice(r, 16, 16), newLattice(r, 32, 64), newLattice(r, 128, 64), newLattice(r, 4, 4)
	lichen := vec{0.2, 0.225, 0.16}
	return solidSkin("bark", barkSide, 0.95, func(u, v float32) (vec, float32) {
		flake, fine := flakes.at(u, v), grain.at(u, v)
		inside, number := plates.at(u+mul(wander.at(u, v), 0.016)+mul(flake, 0.004), v+mul(flake, 0.01))
		raised := ramp(-0.05, 0.42, inside+mul(fine, 0.06))
		color := b.plate.scale(1 + mul(number, 0.16) + mul(flake, 0.16) + mul(fine, 0.2))
		color = color.mix(lichen, mul(ramp(0.35, 0.9, patches.at(u, v)+mul(flake, 0.35)), 0.5))
		return b.furrow.mix(color, raised), mul(raised, b.depth+number) + mul(flake, 0.7) + mul(fine, 0.4)
	})
}

// weatheredWood is bare grey timber, cracked along its grain.
func weatheredWood(r *rng, color vec) *Skin {
	wander, streaks, grain := newLattice(r, 4, 4), newLattice(r, 16, 2), newLattice(r, 128, 8)
	cracks, stains := newLattice(r, 64, 4), newLattice(r, 8, 8)
	return solidSkin("wood", barkSide, 0.9, func(u, v float32) (vec, float32) {
		stain := stains.at(u, v)
		u += mul(wander.at(u, v), 0.02)
		streak, fine, crack := streaks.at(u, v), grain.at(u, v), ramp(0.55, 0.9, cracks.at(u, v))
		wood := color.times(white.along(vec{0.1, 0, -0.12}, stain)).scale(1 + mul(streak, 0.22) + mul(fine, 0.22))
		return wood.scale(lerp(1, 0.25, crack)), streak + mul(fine, 0.5) - mul(crack, 2)
	})
}
