package pipeline

import (
	"context"
	"math"

	"github.com/terrain/terrain/internal/base/plane"
)

// RoadInfo holds the measurements of a road.
type RoadInfo struct {
	Name string `json:"name"`
	// Length is in metres on the map, and SteepestGrade in percent.
	Length        float64 `json:"length"`
	SteepestGrade float64 `json:"steepest_grade"`
	Bridges       int     `json:"bridges"`
}

// Roads measures the roads among the preset's features, in their order.
func (t *Terrain) Roads(ctx context.Context) ([]RoadInfo, error) {
	layout, err := t.land.Layout(ctx)
	if err != nil {
		return nil, err
	}
	roads := make([]RoadInfo, len(layout.Roads))
	for i, road := range layout.Roads {
		roads[i] = RoadInfo{Name: road.Name, Length: plane.Length(road.Points), Bridges: len(road.Bridges)}
		for k, p := range road.Points[1:] {
			grade := 100 * math.Abs(road.Heights[k+1]-road.Heights[k]) / p.Distance(road.Points[k])
			roads[i].SteepestGrade = max(roads[i].SteepestGrade, grade)
		}
	}
	return roads, nil
}
