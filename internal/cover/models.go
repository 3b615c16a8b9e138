package cover

import (
	"context"
	"fmt"
	"io"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/asset/model/glb"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/plan"
)

// stoneSize is the pixels a side of a rock's material.
const stoneSize = 512

// Models returns the variants of a scatter entry: the user's files, or else the entry's form as
// it grows here. [model.VariantOf] says which one an instance shows.
func (t *Terrain) Models(ctx context.Context, entry int) ([]*model.Model, error) {
	e := t.Entries()[entry]
	if len(e.Files) > 0 {
		return t.ownModels(entry, e.Files)
	}
	rock, ground := t.RockMaterial(), t.MaterialOf(t.Preset.Scatter[entry].Surface).Mean
	key := cache.Key{}.With("models", e.Form, e.Seed, ground, rock.Mean, rock.source, t.Seed(plan.MaterialStream, 0))
	for _, file := range []string{rock.source.Color, rock.source.Normal, rock.source.Height} {
		key = key.With(t.AssetKey(file))
	}
	return cache.Memo(t.Cache, key, func() (models []*model.Model, bytes int64, err error) {
		var o model.Options
		if t.IsTextured() {
			o.Ground = &ground
		}
		if e.Form == model.Rock {
			o.Color = &rock.Mean
			if o.Stone, err = t.MakeMaterial(ctx, rock, stoneSize); err != nil {
				return nil, 0, err
			}
		}
		models, err = model.Make(e.Form, e.Seed, o)
		return models, model.Bytes(models...), err
	})
}

func (t *Terrain) ownModels(entry int, files []string) ([]*model.Model, error) {
	models := make([]*model.Model, len(files))
	for i, file := range files {
		var err error
		models[i], err = cache.Memo(t.Cache, cache.Key{}.With("own model", t.AssetKey(file)), func() (m *model.Model, bytes int64, err error) {
			err = withModelFile(t.Plan, entry, i, func(data []byte) (err error) {
				if m, err = glb.Read(data); err == nil {
					bytes = model.Bytes(m)
				}
				return err
			})
			return m, bytes, err
		})
		if err != nil {
			return nil, err
		}
	}
	return models, nil
}

// checkModels finds the faults in a user's models that show without decoding them, before any
// ground is made. It also notes the names that give no form.
func checkModels(p *plan.Plan) error {
	p.NoteForms()
	for entry, e := range p.Entries() {
		for i := range e.Files {
			if err := withModelFile(p, entry, i, glb.Check); err != nil {
				return err
			}
		}
	}
	return nil
}

// withModelFile passes use the bytes of an entry's i-th file. An error names the key and the file.
func withModelFile(p *plan.Plan, entry, i int, use func([]byte) error) error {
	name := (*p.Preset.Scatter[entry].Model)[i]
	data, err := readModelFile(p, name)
	if err == nil {
		err = use(data)
	}
	if err != nil {
		return p.Preset.Errorf(fmt.Sprintf("scatter.%d.model.%d", entry, i), "%s: %v", name, err)
	}
	return nil
}

func readModelFile(p *plan.Plan, name string) ([]byte, error) {
	file, err := p.FS().Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	info, err := file.Stat()
	if err == nil {
		err = glb.CheckSize(info.Size())
	}
	if err != nil {
		return nil, err
	}
	data := make([]byte, info.Size())
	_, err = io.ReadFull(file, data)
	return data, err
}

// BridgeSeed returns the seed of the terrain's bridges.
func (t *Terrain) BridgeSeed() uint64 { return t.Seed(plan.BridgeStream, 0) }

// A Bridge is the model of one bridge. Its origin is in metres east, up and south.
type Bridge struct {
	*model.Model
	Origin [3]float64
}

// Bridges returns the bridges of all roads, in order, over ground whose heights are multiplied by exaggeration.
func (t *Terrain) Bridges(ctx context.Context, exaggeration float64) (all []Bridge, err error) {
	layout, err := t.Layout(ctx)
	if err != nil {
		return nil, err
	}
	cell := t.Frame.Cell()
	for _, road := range layout.Roads {
		for _, span := range road.Bridges {
			points := road.Points[span[0] : span[1]+1]
			if len(points) < 2 {
				continue
			}
			const splay = 10 // metres that the legs of a tall trestle may reach beyond the deck
			ground, err := t.heightsUnder(ctx, plane.BoxOf(points...).Grown(road.Width+splay))
			if err != nil {
				return nil, err
			}
			c := model.Crossing{Width: road.Width, Ground: func(east, south float64) float64 {
				return interpolate(ground, plane.Point{east / cell[0], south / cell[1]}) * exaggeration
			}}
			for i, at := range points {
				c.Deck = append(c.Deck, [3]float64{at[0], road.Heights[span[0]+i] * exaggeration, at[1]})
			}
			var b Bridge
			if b.Model, b.Origin, err = model.Bridge(c, t.BridgeSeed()); err != nil {
				return nil, fmt.Errorf("road %q: %w", road.Name, err)
			}
			all = append(all, b)
		}
	}
	return all, nil
}
