package cover

import (
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/zone"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/hydro"
)

// zones are the terrain's water and features, indexed for measuring distances.
type zones struct {
	// features has a zone under each feature's name, and under each kind. Roads leave out their bridges.
	features map[string]zone.Zone
	bridges  zone.Zone
	// fresh is all rivers and lakes, natural ones too.
	fresh zone.Zone
	// washes are the dry rivers.
	washes zone.Zone
}

func bedOf(river hydro.River) zone.Zone {
	line := make([]plane.Point, len(river.Stations))
	for i, s := range river.Stations {
		line[i] = s.Place
	}
	return zone.Strip(line, func(i int) float64 { return float64(river.Stations[i].Width) })
}

func newZones(l features.Layout) *zones {
	z := &zones{features: map[string]zone.Zone{}}
	add := func(kind, name string, part zone.Zone) {
		z.features[kind] = append(z.features[kind], part...)
		if name != "" && name != kind {
			z.features[name] = append(z.features[name], part...)
		}
	}
	for _, river := range l.Rivers {
		part := bedOf(river)
		z.fresh = append(z.fresh, part...)
		if river.Placed {
			add("river", river.Name, part)
		}
	}
	for _, wash := range l.Washes {
		part := bedOf(wash)
		z.washes = append(z.washes, part...)
		add("river", wash.Name, part)
	}
	for _, lake := range l.Lakes {
		part := zone.Region(lake.Rings()...)
		z.fresh = append(z.fresh, part...)
		if lake.Placed {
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
