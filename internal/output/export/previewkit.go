package export

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/render"
)

// TEMP
func (l *previewLand) names() (map[string]int, []string) {
	m := map[string]string{"ash": "ash", "banks": "mud", "birch": "leaves", "cutting": "dirt", "drifts": "sand", "earth": "dirt", "forest": "forest", "grass": "grass", "jungle": "leaves", "meadow": "grass", "mud": "mud", "pad": "dirt", "pan": "clay", "prairie": "scrub", "road": "gravel", "rock": "rock", "sand": "sand", "scree": "scree", "scrub": "scrub", "shingle": "shingle", "snow": "snow", "strand": "sand", "verge": "dirt", "wash": "sand", "woods": "leaves"}
	base := "grass"
	for _, n := range l.terrain.SurfaceNames() {
		if n == "drifts" || n == "pan" || n == "wash" {
			base, m["rock"] = "dirt", "sandstone"
		}
	}
	list, idx := []string{base, "shingle"}, map[string]int{}
	for _, n := range append([]string{"rock", "road"}, l.terrain.SurfaceNames()...) {
		k := -1
		for i := range list {
			if list[i] == m[n] {
				k = i
			}
		}
		if k < 0 && m[n] != "" && len(list) < 8 {
			k, list = len(list), append(list, m[n])
		}
		idx[n] = max(k, 0)
	}
	return idx, list
}

func (l *previewLand) Kit() *kit.Kit {
	k := &kit.Kit{}
	_, list := l.names()
	for _, name := range list {
		info, _ := material.Describe(name)
		k.Materials = append(k.Materials, kit.Material{Info: info, Make: func(ctx context.Context, size int) (*material.Set, error) {
			println(name, size)
			return material.Make(ctx, name, size, 1)
		}})
	}
	return k
}

func (l *previewLand) SampleWeights(ctx context.Context, cells image.Point, window image.Rectangle) (p render.Patch, w []*image.Gray, err error) {
	if l.surrounded == nil {
		l.surrounded, _ = l.terrain.WithBackdrop(ctx)
	}
	piece, err := NewPiece(ctx, l.surrounded.WithCells(cells), window)
	if err != nil {
		return p, nil, err
	}
	piece.expected.Weights = true
	p, err = piece.patch(ctx)
	by, _ := piece.weights(ctx)
	idx, list := l.names()
	for range list {
		w = append(w, image.NewGray(window))
	}
	for n, g := range by {
		for i, v := range g.Pix {
			k := idx[n]
			if p.Water != nil && p.Water.Data[i] > 0 {
				k = 1
			}
			w[k].Pix[i] += v
		}
	}
	return p, w, err
}
