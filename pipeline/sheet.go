package pipeline

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/bits"

	"github.com/terrain/terrain/internal/picture"
	"github.com/terrain/terrain/presets"
)

// maxSheetSeeds keeps each picture of a contact sheet large enough to judge.
const maxSheetSeeds = 100

// WriteContactSheet writes labelled previews of a preset on several seeds, side
// by side in one picture that is about as wide as the preset's preview.
func WriteContactSheet(ctx context.Context, preset *presets.Preset, path string, seeds []presets.Seed, o Options) ([]File, error) {
	if len(seeds) == 0 || len(seeds) > maxSheetSeeds {
		return nil, fmt.Errorf("a contact sheet shows from 1 to %d seeds, not %d", maxSheetSeeds, len(seeds))
	}
	if err := checkExtension(path, "a contact sheet", picture.Extensions()); err != nil {
		return nil, err
	}
	plan, err := newPlan(preset, o)
	if err != nil {
		return nil, err
	}
	small, columns := plan.fork(), int(math.Ceil(math.Sqrt(float64(len(seeds)))))
	small.options.Progress = nil
	size := &small.preset.Preview.Size
	*size = presets.Size{max(size[0]/columns, 2), max(size[1]/columns, 2)}
	// Samples beyond about one for each pixel would not show.
	if side := 1<<bits.Len(uint(float64(max(size[0], size[1], 256))*small.preset.Preview.Zoom)-1) + 1; side < max(plan.preset.Size[0], plan.preset.Size[1]) {
		small.resize(min(side, previewCells+1))
	}
	sheet := picture.NewSheet(image.Pt(size[0], size[1]), columns, len(seeds))
	for i, seed := range seeds {
		o.progress("rendering", float64(i)/float64(len(seeds)))
		if small.preset.Seed = seed; i == 1 {
			small = small.quiet()
		}
		still, err := small.preview(ctx)
		if err != nil {
			return nil, err
		}
		sheet.Put(i, still, fmt.Sprint("seed ", int64(seed)))
	}
	return plan.writeBeside(path, func(out *output, name string) error {
		return out.addPicture(ctx, name, fmt.Sprintf("%d seeds, %s", len(seeds), dimensions(sheet.Rect.Size())), sheet.NRGBA)
	})
}

func (p *plan) preview(ctx context.Context) (*image.NRGBA, error) {
	t, err := p.terrain(ctx)
	if err != nil {
		return nil, err
	}
	piece, err := t.Piece(ctx, t.Bounds())
	if err != nil {
		return nil, err
	}
	return piece.Preview(ctx)
}
