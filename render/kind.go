package render

import (
	"context"
	"sync"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/model"
)

// A habit is how the instances of a form sit in a picture.
type habit struct {
	// spread is the usual radius of a crown, as a share of its height.
	spread float32
	// crowds is how much of the sky it takes from the ground within its spread, as an optical depth.
	crowds float32
	// earthy is the share of its colour that it takes from the ground, so that it belongs there.
	earthy float32
	// turf is how far it is lit as the ground is, so that a meadow stays calm and matches the ground beyond it.
	turf float32
	// variety is how much its hue and brightness differ from its neighbours'.
	variety float32
	// least is how many pixels tall it must be drawn. Smaller ones would only speckle the ground.
	least float32
}

var habits = map[Form]habit{
	Conifer:   {spread: 0.3, crowds: 1.1, variety: 1, least: 2.5},
	Broadleaf: {spread: 0.55, crowds: 1, variety: 1, least: 2.5},
	Birch:     {spread: 0.35, crowds: 0.7, variety: 0.8, least: 2.5},
	Palm:      {spread: 0.35, crowds: 0.4, variety: 0.7, least: 2.5},
	DeadTree:  {spread: 0.25, crowds: 0.15, variety: 0.3, least: 5},
	Cactus:    {spread: 0.2, crowds: 0.6, variety: 0.5, least: 3},
	Bush:      {spread: 0.9, crowds: 1.6, earthy: 0.12, variety: 1, least: 2},
	Fern:      {spread: 0.9, crowds: 1, earthy: 0.1, variety: 0.7, least: 4},
	Reed:      {spread: 0.4, crowds: 0.6, earthy: 0.1, variety: 0.5, least: 4},
	Rock:      {spread: 1.15, crowds: 3, earthy: 0.2, variety: 0.25, least: 2},
	Grass:     {spread: 0.8, crowds: 0.3, earthy: 0.85, turf: 0.65, variety: 0.9, least: 4},
}

// plainModels are each form's models for a scene with no kit. They are kept once they are made.
var plainModels = func() map[Form]func() ([]*model.Model, error) {
	all := map[Form]func() ([]*model.Model, error){}
	for form := range habits {
		all[form] = sync.OnceValues(func() ([]*model.Model, error) { return model.Make(model.Form(form), 0, model.Options{}) })
	}
	return all
}()

// A kind is the shapes of one scatter entry, or of one bridge.
type kind struct {
	habit
	kit.Scatter
	shapes []*shape

	mu    sync.Mutex
	skins map[*model.Skin]func() *skin
}

// kindOf returns the i-th scatter's kind, with no shapes yet. Without a kit, its models are its form's own.
func (w *world) kindOf(i int, form Form) *kind {
	k := &kind{habit: habits[form]}
	if i < len(w.kit.Scatter) {
		if k.Scatter = w.kit.Scatter[i]; k.IsOwn {
			k.earthy, k.turf, k.variety = 0, 0, 0
		}
		return k
	}
	k.Make = func(context.Context) ([]*model.Model, error) { return plainModels[form]() }
	if form == Rock || form == Grass {
		k.Tilt = 1
	}
	return k
}

func (k *kind) makeShapes(ctx context.Context) error {
	models, err := k.Make(ctx)
	for _, m := range models {
		k.shapes = append(k.shapes, newShape(m, k))
	}
	return err
}

// skinOf prepares each skin once, since variants and levels share them.
func (k *kind) skinOf(from *model.Skin) *skin {
	k.mu.Lock()
	if k.skins == nil {
		k.skins = map[*model.Skin]func() *skin{}
	}
	if k.skins[from] == nil {
		k.skins[from] = sync.OnceValue(func() *skin { return newSkin(from) })
	}
	get := k.skins[from]
	k.mu.Unlock()
	return get()
}
