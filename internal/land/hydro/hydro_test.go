package hydro

import (
	"image"
	"reflect"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/plane"
)

func wantEqual(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

// drawn returns the lakes of a map with samples 2 m apart. A digit is water at that
// level, and a dot is land, so that shores lie halfway between, on odd metres.
func drawn(rows ...string) []Lake {
	r := image.Rect(0, 0, len(rows[0]), len(rows))
	shore, levels := heightmap.New(r, 2), heightmap.New(r, 2)
	for y, row := range rows {
		for x, mark := range row {
			shore.Set(x, y, 1)
			if mark != '.' {
				shore.Set(x, y, -1)
				levels.Set(x, y, float32(mark-'0'))
			}
		}
	}
	return Outline(shore, levels, [2]float64{float64(2 * (r.Dx() - 1)), float64(2 * (r.Dy() - 1))})
}

func TestDryLandHasNoLakes(t *testing.T) { wantEqual(t, drawn("..", ".."), []Lake(nil)) }

func TestAnOutlineRunsClockwise(t *testing.T) {
	wantEqual(t, drawn(
		"....",
		".77.",
		"....",
	), []Lake{{Level: 7, Outline: []Place{{1, 2}, {2, 1}, {4, 1}, {5, 2}, {4, 3}, {2, 3}}}})
}

func TestAShoreLiesWhereTheGridPassesZero(t *testing.T) {
	shore := &heightmap.Grid{Rect: image.Rect(5, 5, 8, 8), Data: []float32{
		9, 3, 9,
		1, -1, 0,
		9, 7, 9,
	}}
	wantEqual(t, Outline(shore, shore, [2]float64{16, 32})[0].Outline, []Place{{4, 16}, {8, 12}, {16, 16}, {8, 18}})
}

func TestLakesThatTouchAtACornerAreTwo(t *testing.T) {
	wantEqual(t, drawn(
		"....",
		".1..",
		"..2.",
		"....",
	), []Lake{
		{Level: 1, Outline: []Place{{1, 2}, {2, 1}, {3, 2}, {2, 3}}},
		{Level: 2, Outline: []Place{{3, 4}, {4, 3}, {5, 4}, {4, 5}}},
	})
}

func TestTheEdgeClosesALake(t *testing.T) {
	wantEqual(t, drawn(
		"33.",
		"33.",
		"...",
	), []Lake{{Level: 3, Outline: []Place{{0, 0}, {2, 0}, {3, 0}, {3, 2}, {2, 3}, {0, 3}, {0, 2}}}})
}

func TestAnIslandRunsTheOtherWay(t *testing.T) {
	wantEqual(t, drawn(
		"444",
		"4.4",
		"444",
	), []Lake{{
		Level:   4,
		Outline: []Place{{0, 0}, {2, 0}, {4, 0}, {4, 2}, {4, 4}, {2, 4}, {0, 4}, {0, 2}},
		Islands: [][]Place{{{3, 2}, {2, 1}, {1, 2}, {2, 3}}},
	}})
}

func TestEachIslandBelongsToTheLakeAroundIt(t *testing.T) {
	var got [][]float64 // each lake's level, and the areas of its rings
	for _, lake := range drawn(
		"111111111",
		"1.....111",
		"1.222.111",
		"1.2.2.1.1",
		"1.222.111",
		"1.....111",
		"111111111",
	) {
		figures := []float64{float64(lake.Level), plane.Area(lake.Outline)}
		for _, island := range lake.Islands {
			figures = append(figures, plane.Area(island))
		}
		got = append(got, figures)
	}
	wantEqual(t, got, [][]float64{{1, 16 * 12, -(10*10 - 2), -2}, {2, 6*6 - 2, -2}})
}

func TestContains(t *testing.T) {
	notched := []Place{{0, 0}, {2, 2}, {4, 0}, {4, 4}, {0, 4}}
	for p, want := range map[Place]bool{{2, 3}: true, {1, 2}: true, {2, 1}: false, {-1, 2}: false, {5, 2}: false} {
		if plane.Contains(notched, p) != want {
			t.Errorf("%v: want %t", p, want)
		}
	}
}

// river takes each station's east, south and surface. It is 2 m wide and 1 m deep.
func river(into int, points ...[3]float64) River {
	r := River{Into: into}
	for _, p := range points {
		r.Stations = append(r.Stations, Station{Place{p[0], p[1]}, float32(p[2]), 2, 1})
	}
	return r
}

type at = [3]float64

func TestClip(t *testing.T) {
	for name, c := range map[string]struct {
		river        River
		cut, wrapped []River
	}{
		"across": {
			river(-1, at{-2, 4, 9}, at{2, 4, 7}, at{6, 4, 6}, at{10, 6, 4}),
			[]River{river(-1, at{0, 4, 8}, at{2, 4, 7}, at{6, 4, 6}, at{8, 5, 5})},
			[]River{
				river(-1, at{6, 4, 9}, at{8, 4, 8}),
				river(-1, at{0, 4, 8}, at{2, 4, 7}, at{6, 4, 6}, at{8, 5, 5}),
				river(-1, at{0, 5, 5}, at{2, 6, 4}),
			},
		},
		"out and back": {
			river(-1, at{1, 1, 9}, at{3, -1, 7}, at{5, 1, 5}),
			[]River{river(-1, at{1, 1, 9}, at{2, 0, 8}), river(-1, at{4, 0, 6}, at{5, 1, 5})},
			[]River{
				river(-1, at{1, 1, 9}, at{2, 0, 8}),
				river(-1, at{2, 16, 8}, at{3, 15, 7}, at{4, 16, 6}),
				river(-1, at{4, 0, 6}, at{5, 1, 5}),
			},
		},
		"past a corner": {
			river(-1, at{6, 1, 8}, at{10, -3, 4}),
			[]River{river(-1, at{6, 1, 8}, at{7, 0, 7})},
			[]River{
				river(-1, at{6, 1, 8}, at{7, 0, 7}),
				river(-1, at{7, 16, 7}, at{8, 15, 6}),
				river(-1, at{0, 15, 6}, at{2, 13, 4}),
			},
		},
		"a station on the edge": {
			river(-1, at{6, 1, 3}, at{8, 1, 2}, at{9, 1, 1}),
			[]River{river(-1, at{6, 1, 3}, at{8, 1, 2})},
			[]River{river(-1, at{6, 1, 3}, at{8, 1, 2}), river(-1, at{0, 1, 2}, at{1, 1, 1})},
		},
		"along the east edge": {
			river(-1, at{8, 1, 3}, at{8, 5, 2}),
			[]River{river(-1, at{8, 1, 3}, at{8, 5, 2})},
			[]River{river(-1, at{8, 1, 3}, at{8, 5, 2})},
		},
		"beyond": {river(-1, at{17, 1, 3}, at{18, 1, 2}), nil, []River{river(-1, at{1, 1, 3}, at{2, 1, 2})}},
		"dry":    {river(-1), nil, nil},
	} {
		t.Run(name, func(t *testing.T) {
			wantEqual(t, Clip([]River{c.river}, [2]float64{8, 16}, false), c.cut)
			wantEqual(t, Clip([]River{c.river}, [2]float64{8, 16}, true), c.wrapped)
		})
	}
}

func TestATributaryJoinsItsTrunkAcrossTheSeam(t *testing.T) {
	rivers := []River{river(-1, at{6, 4, 9}, at{10, 4, 5}, at{12, 4, 4}), river(0, at{2, 1, 7}, at{2, 4, 5})}
	wantEqual(t, Clip(rivers, [2]float64{8, 8}, true), []River{
		river(-1, at{6, 4, 9}, at{8, 4, 7}),
		river(-1, at{0, 4, 7}, at{2, 4, 5}, at{4, 4, 4}),
		river(1, at{2, 1, 7}, at{2, 4, 5}),
	})
}

func TestRework(t *testing.T) {
	trunk := river(-1, at{0, 0, 9}, at{4, 0, 8}, at{8, 0, 7}, at{12, 0, 6}, at{16, 0, 5})
	tributary := river(0, at{12, 8, 8}, at{12, 4, 7}, at{12, 1, 6.5}, at{12, 0, 6})
	without := func(p Place) func(*Station) bool { return func(s *Station) bool { return s.Place != p } }
	for name, c := range map[string]struct {
		keep func(*Station) bool
		want []River
	}{
		"nothing changes": {func(*Station) bool { return true }, []River{trunk, tributary}},
		"the trunk is cut above the junction": {without(Place{8, 0}), []River{
			{Origin{}, trunk.Stations[:2], -1}, {Origin{}, trunk.Stations[3:], -1}, {Origin{}, tributary.Stations, 1},
		}},
		"the junction is lost": {without(Place{12, 0}), []River{
			{Origin{}, trunk.Stations[:3], -1}, {Origin{}, tributary.Stations[:3], -1},
		}},
		"the trunk is lost": {
			func(s *Station) bool { return s.Place[0] == 12 }, []River{{Origin{}, tributary.Stations, -1}},
		},
		"the tributary is cut": {
			without(Place{12, 4}),
			[]River{trunk, {Origin{}, tributary.Stations[2:], 0}},
		},
		"the ground rises at the junction": {
			func(s *Station) bool {
				if s.Place[1] == 0 {
					s.Surface += 1.5
				}
				return true
			},
			[]River{
				river(-1, at{0, 0, 10.5}, at{4, 0, 9.5}, at{8, 0, 8.5}, at{12, 0, 7.5}, at{16, 0, 6.5}),
				river(0, at{12, 8, 8}, at{12, 4, 7.5}, at{12, 1, 7.5}, at{12, 0, 7.5}),
			},
		},
		"the ground sinks upstream": {
			func(s *Station) bool {
				if s.Place == (Place{4, 0}) {
					s.Surface = 5.5
				}
				return true
			},
			[]River{
				river(-1, at{0, 0, 9}, at{4, 0, 5.5}, at{8, 0, 5.5}, at{12, 0, 5.5}, at{16, 0, 5}),
				river(0, at{12, 8, 8}, at{12, 4, 7}, at{12, 1, 6.5}, at{12, 0, 5.5}),
			},
		},
	} {
		t.Run(name, func(t *testing.T) {
			change := func(s []Station) [][]Station { return Where(s, c.keep) }
			wantEqual(t, Rework([]River{trunk, tributary}, change), c.want)
		})
	}
}

func TestTheSeaDrownsWhatLiesBelowIt(t *testing.T) {
	w := Waters{
		Rivers: []River{
			river(-1, at{0, 0, 1}, at{4, 0, 0}),
			river(-1, at{0, 8, 3}, at{4, 8, 1}, at{8, 8, 0}),
			river(1, at{4, 12, 5}, at{4, 8, 1}),
		},
		Lakes: []Lake{{Level: 1}, {Level: 3}},
	}
	wantEqual(t, w.Above(2), Waters{
		Rivers: []River{river(-1, at{0, 8, 3}, at{2, 8, 2}), river(-1, at{4, 12, 5}, at{4, 9, 2})},
		Lakes:  []Lake{{Level: 3}},
	})
}
