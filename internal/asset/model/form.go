package model

import (
	"context"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A Form is a kind of plant or rock.
type Form string

// The forms.
const (
	Conifer   Form = "conifer"
	Broadleaf Form = "broadleaf"
	Palm      Form = "palm"
	Bush      Form = "bush"
	Rock      Form = "rock"
	Grass     Form = "grass"
	Birch     Form = "birch"
	Cactus    Form = "cactus"
	DeadTree  Form = "dead_tree"
	Reed      Form = "reed"
	Fern      Form = "fern"
)

// Variants is the number of models that Make returns.
const Variants = 3

// Options adapt a form to its place. The zero value suits any form.
type Options struct {
	// Color replaces the mean albedo of leaves or stone, in linear light. Nil keeps the form's own.
	Color *[3]float32
	// Ground is the albedo of the ground. Grass and bushes take most of their colour from it,
	// or are dry where it is not green. It may be nil.
	Ground *[3]float32
	// Stone is the material of a rock. Nil gives the material "rock", at its smallest size.
	Stone *material.Set
}

// A grower makes one variant of a form.
type grower func(variant int, r *rng) *Model

// A recipe paints the skins that a form's variants share, and returns their grower.
type recipe struct {
	form    Form
	prepare func(r *rng, o Options) grower
}

var recipes = []recipe{
	{Conifer, conifer}, {Broadleaf, broadleaf}, {Palm, palm}, {Bush, bush}, {Rock, rock}, {Grass, grass},
	{Birch, birch}, {Cactus, cactus}, {DeadTree, deadTree}, {Reed, reed}, {Fern, fern},
}

// Forms lists them all.
func Forms() []Form {
	forms := make([]Form, len(recipes))
	for i, r := range recipes {
		forms[i] = r.form
	}
	return forms
}

// Make returns the variants of a form. They share their skins.
func Make(form Form, seed uint64, o Options) ([]*Model, error) {
	index := slices.Index(Forms(), form)
	if index < 0 {
		return nil, fmt.Errorf("there is no form %q; choose from %v", form, Forms())
	}
	if form == Rock && o.Stone == nil {
		var err error
		if o.Stone, err = material.Make(context.Background(), "rock", material.MinSize, seed); err != nil {
			return nil, err
		}
	}
	seed = exact.Seed(seed, uint64(index))
	grow := recipes[index].prepare(newRNG(seed, Variants), o)
	models := make([]*Model, Variants)
	work.Jobs(Variants, func(i int) { models[i] = grow(i, newRNG(seed, uint64(i))) })
	return models, nil
}
