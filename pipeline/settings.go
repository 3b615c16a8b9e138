package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// This file holds what to enter in each target's import dialog.

func (m *Manifest) relief() float64 { return float64(m.HeightRange[1]) - float64(m.HeightRange[0]) }

// cell returns the metres between samples along an axis.
func (m *Manifest) cell(axis int) float64 { return m.Extent[axis] / float64(m.Size[axis]-1) }

// decimal prints seven digits, with no exponent, which dialogs may not take.
func decimal(v float64) string {
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.7g", v), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func xyz(x, y, z float64) string {
	return fmt.Sprintf("X %s, Y %s, Z %s", decimal(x), decimal(y), decimal(z))
}

func unitySettings(m *Manifest) []Setting {
	return []Setting{
		{"Depth", "Bit 16"},
		{"Resolution", strconv.Itoa(m.Size[0])},
		{"Byte Order", "Windows"},
		{"Flip Vertically", "off"},
		{"Terrain Size", xyz(m.Extent[0], cmp.Or(m.relief(), 1), m.Extent[1])},
		{"Position", xyz(0, float64(m.HeightRange[0]), 0)},
	}
}

// unrealSettings are in centimetres. A sample v lies (v − 32768) / 128 times the
// Z scale above the actor.
func unrealSettings(m *Manifest) []Setting {
	step := m.relief() / math.MaxUint16
	return []Setting{
		{"Resolution", fmt.Sprintf("%d x %d", m.Size[0], m.Size[1])},
		{"Scale", xyz(100*m.cell(0), 100*m.cell(1), cmp.Or(100*128*step, 0.001))},
		{"Location", xyz(0, 0, 100*(float64(m.HeightRange[0])+float64(32768*step)))},
	}
}

func godotSettings(m *Manifest) []Setting {
	return []Setting{{"Vertex Spacing", decimal(m.cell(0))}, {"Import Scale", "1"}, {"Height Offset", "0"}}
}

func blenderSettings(m *Manifest) []Setting {
	side := max(m.Extent[0], m.Extent[1])
	if width := m.Preset.Mesh.Width; width != nil {
		side *= *width / m.Extent[0]
	}
	// Blender's default view ends at 1000 m, which would hide most terrain.
	return []Setting{{"View > Clip Start", decimal(side/1000) + " m"}, {"View > Clip End", decimal(side*10) + " m"}}
}

func printSettings(m *Manifest) []Setting {
	spec := m.Preset.Mesh
	scale := *spec.Width / m.Extent[0]
	relief := max(float64(m.HeightRange[1])-max(float64(m.HeightRange[0]), m.Preset.SeaLevel), 0)
	return []Setting{
		{"Units", "millimetres"},
		{"Size", fmt.Sprintf("%.1f x %.1f x %.1f", *spec.Width, m.Extent[1]*scale, spec.Base+float64(relief*scale*spec.Exaggeration))},
		{"Map scale", fmt.Sprintf("1:%.0f", 1000/scale)},
	}
}
