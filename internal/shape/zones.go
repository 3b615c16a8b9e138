package shape

import (
	"slices"

	"github.com/terrain/terrain/internal/features"
	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/plane"
	"github.com/terrain/terrain/internal/zone"
	"github.com/terrain/terrain/presets"
)

// zones are a layout, ready to measure from.
type zones struct {
	// features has each name and each kind. Roads are without their bridges.
	features map[string]zone.Zone
	bridges  zone.Zone
	// fresh is all rivers and lakes, natural ones too.
	fresh zone.Zone
}

func newZones(l features.Layout, placed []presets.Feature) *zones {
	z := &zones{features: map[string]zone.Zone{}}
	add := func(kind, name string, part zone.Zone) {
		z.features[kind] = append(z.features[kind], part...)
		if name != "" && name != kind {
			z.features[name] = append(z.features[name], part...)
		}
	}
	for _, river := range l.Rivers {
		line := make([]plane.Point, len(river.Stations))
		for i, s := range river.Stations {
			line[i] = s.Place
		}
		part := zone.Strip(line, func(i int) float64 { return float64(river.Stations[i].Width) })
		z.fresh = append(z.fresh, part...)
		if river.Name != "" || slices.ContainsFunc(placed, func(f presets.Feature) bool { return isRiver(f, part) }) {
			add("river", river.Name, part)
		}
	}
	for _, lake := range l.Lakes {
		part := zone.Region(append([][]plane.Point{lake.Outline}, lake.Islands...)...)
		z.fresh = append(z.fresh, part...)
		if lake.Name != "" || slices.ContainsFunc(placed, func(f presets.Feature) bool { return isLake(f, lake) }) {
			add("lake", lake.Name, part)
		}
	}
	for _, road := range l.Roads {
		width, first := func(int) float64 { return road.Width }, 0
		for _, bridge := range road.Bridges {
			add("road", road.Name, zone.Strip(road.Points[first:max(bridge[0]+1, first)], width))
			z.bridges = append(z.bridges, zone.Strip(road.Points[bridge[0]:bridge[1]+1], width)...)
			first = bridge[1]
		}
		add("road", road.Name, zone.Strip(road.Points[first:], width))
	}
	for _, pad := range l.Pads {
		add("pad", pad.Name, zone.Region(pad.Outline))
	}
	for _, stamp := range l.Stamps {
		add("stamp", stamp.Name, zone.Region(stamp.Outline))
	}
	return z
}

// isRiver reports whether a zone is that of a feature without a name: it holds two of its points.
func isRiver(f presets.Feature, z zone.Zone) bool {
	if f.River == nil || f.River.Name != "" {
		return false
	}
	held := 0
	for _, p := range plane.Points(f.River.Through) {
		if z.Gauge(plane.BoxOf(p), f.River.Width, [2]float64{}).Distance(p) < f.River.Width {
			held++
		}
	}
	return held >= 2
}

// isLake reports whether a lake is that of a feature without a name: it lies on its site.
func isLake(f presets.Feature, l hydro.Lake) bool {
	switch {
	case f.Lake == nil || f.Lake.Name != "":
		return false
	case f.Lake.Center != nil:
		return plane.Contains(l.Outline, plane.Point(*f.Lake.Center))
	}
	return plane.Rings(l.Outline).Meets(plane.Rings(plane.Points(f.Lake.Area)), 0)
}
