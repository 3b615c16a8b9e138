// Package kit lists the materials and models of a level. Each is made only when it is asked for.
// It lets export hand them to render, whose public types cannot name internal ones.
package kit

import (
	"context"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/asset/model"
)

// MostMaterials is the most materials in a kit.
const MostMaterials = 8

// A Kit is the assets of one level.
type Kit struct {
	// Materials are in the order of the land's weights.
	Materials []Material
	// Scatter is in the order of the scene's scatter.
	Scatter []Scatter
	// Seed is the seed of the bridges.
	Seed uint64
	// Window says that the scene is only a part of its terrain, so the land around it is not drawn.
	Window bool
	// SowsBeyond says that scatter can be sown beyond the terrain's edges.
	SowsBeyond bool
}

// A Material is a ground material whose pictures are not yet made.
type Material struct {
	material.Info
	// Near is its mean colour from close by. It differs from Mean on the floor of a forest.
	Near [3]float32
	// Make returns the pictures, with size pixels a side.
	Make func(ctx context.Context, size int) (*material.Set, error)
}

// A Scatter is the models of one scatter entry.
type Scatter struct {
	// Make returns the variants.
	Make func(ctx context.Context) ([]*model.Model, error)
	// Tilt is how far an instance leans with the slope: 0 is upright, and 1 is square to it.
	Tilt float64
	// IsOwn says that the models are a user's, whose colours are kept as they are.
	IsOwn bool
}
