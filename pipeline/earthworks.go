package pipeline

import "context"

// FeatureInfo is the ground that one feature moves.
type FeatureInfo struct {
	// Kind is pad, road, river, lake or stamp.
	Kind string `json:"kind"`
	Name string `json:"name"`
	// CutDepth and FillDepth are the most that it lowers and raises the ground, in metres.
	CutDepth  float64 `json:"cut_depth"`
	FillDepth float64 `json:"fill_depth"`
	// CutVolume and FillVolume are in cubic metres.
	CutVolume  float64 `json:"cut_volume"`
	FillVolume float64 `json:"fill_volume"`
}

// Features measures the cut and the fill of each of the preset's features, in their order. The
// figures come from a survey with cells of about 4 m, or coarser for a large feature.
func (t *Terrain) Features(ctx context.Context) ([]FeatureInfo, error) {
	layout, err := t.land.Layout(ctx)
	if err != nil {
		return nil, err
	}
	all := make([]FeatureInfo, len(layout.Earthworks))
	for i, e := range layout.Earthworks {
		f := t.land.Preset.Features[i]
		all[i] = FeatureInfo{
			Kind: f.Kind(), Name: f.Name(),
			CutDepth: e.Cut.Depth, FillDepth: e.Fill.Depth, CutVolume: e.Cut.Volume, FillVolume: e.Fill.Volume,
		}
	}
	return all, nil
}
