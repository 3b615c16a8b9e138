// Package material makes tileable ground textures at true scale, and loads a user's own.
//
// A built-in material is a recipe, with a file of its own, that lays things on a canvas with a height
// buffer: soil, stones, blades, leaves. Recipes work in metres, so size is only detail.
package material

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
)

// The least and the greatest side of a set's pictures, in pixels.
const (
	MinSize = 256
	MaxSize = 4096
)

// Info describes a material without its pixels.
type Info struct {
	Name  string
	About string
	// Tile is the side of one repeat, in metres.
	Tile float64
	// Bedded materials have layers along their rows, and must stay upright on cliffs.
	Bedded bool
	// Mean is the mean colour, in linear light.
	Mean [3]float32
}

// A Set is the pictures of one material. They are square, of one size, start at (0, 0), and repeat
// in both directions. Sets may share pictures, so they must not be changed.
type Set struct {
	Info
	// Relief is the metres between black and white in Height.
	Relief float64

	// Color is sRGB, and opaque.
	Color *image.NRGBA
	// Normal has the OpenGL convention: red points right, and green to the top of the picture.
	Normal    *image.NRGBA
	Height    *image.Gray16
	Roughness *image.Gray
}

// Size returns the side of the pictures, in pixels.
func (s *Set) Size() int { return s.Color.Rect.Dx() }

// A recipe is a built-in material.
type recipe struct {
	Info
	paint func(*canvas)
}

var recipes = []recipe{
	grass, scrub, forest, leaves, dirt, mud, clay, gravel, shingle, sand, rock, sandstone, scree, snow, ash, asphalt,
}

// Names lists the built-in materials.
func Names() []string {
	return choices.Names(recipes, func(r recipe) string { return r.Name })
}

func find(name string) (recipe, error) {
	i := slices.IndexFunc(recipes, func(r recipe) bool { return r.Name == name })
	if i < 0 {
		return recipe{}, fmt.Errorf("no material is named %q; %s", name, choices.Suggest(name, Names()))
	}
	return recipes[i], nil
}

// Describe returns the facts of a built-in material, and makes no pixels.
func Describe(name string) (Info, error) {
	r, err := find(name)
	return r.Info, err
}

// Make paints a built-in material at size pixels a side.
func Make(ctx context.Context, name string, size int, seed uint64) (*Set, error) {
	r, err := find(name)
	if err != nil {
		return nil, err
	}
	if err := CheckSize(size); err != nil {
		return nil, err
	}
	c := newCanvas(ctx, r.Info, size, seed)
	r.paint(c)
	c.evenOut()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return c.set(r.Info), nil
}

// CheckSize returns the error that Make and Load give for a size.
func CheckSize(size int) error {
	if size < MinSize || size > MaxSize {
		return fmt.Errorf("a material's size is from %d to %d pixels, not %d", MinSize, MaxSize, size)
	}
	return nil
}
