package export

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/bits"

	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/picture"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// maxSheetSeeds keeps each picture of a contact sheet large enough to judge.
const maxSheetSeeds = 100

// WriteContactSheet writes labelled previews of a preset on several seeds, side
// by side in one picture that is about as wide as the preset's preview.
func WriteContactSheet(
	ctx context.Context, preset *presets.Preset, path string, seeds []presets.Seed, o plan.Options,
) ([]File, error) {
	if len(seeds) == 0 || len(seeds) > maxSheetSeeds {
		return nil, fmt.Errorf("a contact sheet shows from 1 to %d seeds, not %d", maxSheetSeeds, len(seeds))
	}
	if err := checkExtension(path, "a contact sheet", picture.Extensions()); err != nil {
		return nil, err
	}
	settled, err := plan.New(preset, o)
	if err != nil {
		return nil, err
	}
	small, columns := settled.Fork(), int(math.Ceil(math.Sqrt(float64(len(seeds)))))
	small.Progress = nil
	size := &small.Preset.Preview.Size
	*size = presets.Size{max(size[0]/columns, 2), max(size[1]/columns, 2)}
	// Samples beyond about one for each pixel would not show.
	pixels := float64(max(size[0], size[1], 256)) * small.Preset.Preview.Zoom
	if side := 1<<bits.Len(uint(pixels)-1) + 1; side < max(settled.Preset.Size[0], settled.Preset.Size[1]) {
		small.Glance(min(side, previewCells+1))
	}
	sheet := picture.NewSheet(image.Pt(size[0], size[1]), columns, len(seeds))
	for i, seed := range seeds {
		o.Report("rendering", float64(i)/float64(len(seeds)))
		small.Preset.Seed = seed
		if i == 1 {
			small = small.Quiet()
		}
		still, err := previewOf(ctx, small)
		if err != nil {
			return nil, err
		}
		sheet.Put(i, still, fmt.Sprint("seed ", int64(seed)))
	}
	return writeBeside(settled, path, func(out *Output, name string) error {
		about := fmt.Sprintf("%d seeds, %s", len(seeds), Dimensions(sheet.Rect.Size()))
		return out.addPicture(ctx, name, about, sheet.NRGBA)
	})
}

func previewOf(ctx context.Context, p *plan.Plan) (*image.NRGBA, error) {
	t, err := cover.Build(ctx, p)
	if err != nil {
		return nil, err
	}
	piece, err := NewPiece(ctx, t, t.Bounds())
	if err != nil {
		return nil, err
	}
	return piece.Preview(ctx)
}
