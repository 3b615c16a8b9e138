package presets

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/terrain/terrain/palette"
)

// A Seed is any 64-bit integer. A negative one stands for its two's complement.
type Seed uint64

// ParseSeed reads a signed or unsigned whole number.
func ParseSeed(text string) (Seed, error) {
	base := 10 // a leading zero does not mean octal
	if strings.HasPrefix(text, "0x") {
		base = 0
	}
	if n, err := strconv.ParseUint(text, base, 64); err == nil {
		return Seed(n), nil
	}
	n, err := strconv.ParseInt(text, base, 64)
	if err != nil {
		return 0, fmt.Errorf("found %q, want a whole number that fits in 64 bits", text)
	}
	return Seed(n), nil
}

// A Size is a width and a height.
type Size [2]int

// A Point is a pair of coordinates.
type Point [2]float64

// A Span runs from a lower value to a higher one.
type Span [2]float64

// A Tolerance is a height in metres, or a percentage of the relief.
type Tolerance struct {
	Value   float64
	Percent bool
}

// Metres returns the tolerance for a terrain of the given relief.
func (t Tolerance) Metres(relief float64) float64 {
	if t.Percent {
		return t.Value * relief / 100
	}
	return t.Value
}

func (t Tolerance) String() string {
	text := strconv.FormatFloat(t.Value, 'g', -1, 64)
	if t.Percent {
		text += "%"
	}
	return text
}

// A Color is sRGB with straight alpha. It converts to color.NRGBA.
type Color struct{ R, G, B, A uint8 }

// parseColor reads #rgb, #rgba, #rrggbb or #rrggbbaa.
func parseColor(text string) (Color, bool) {
	digits, ok := strings.CutPrefix(text, "#")
	if len(digits) <= 4 {
		var doubled []byte
		for _, d := range []byte(digits) {
			doubled = append(doubled, d, d)
		}
		digits = string(doubled)
	}
	if len(digits) == 6 {
		digits += "ff"
	}
	b, err := hex.DecodeString(digits)
	if !ok || err != nil || len(b) != 4 {
		return Color{}, false
	}
	return Color{b[0], b[1], b[2], b[3]}, true
}

func (c Color) String() string {
	if c.A == 255 {
		return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	}
	return fmt.Sprintf("#%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
}

// A Palette is the name of a built-in palette, or else a ramp.
type Palette struct {
	Name string

	Stops []Stop        `key:"stops" items:"1,1024" doc:"The colours, from low to high."`
	Space palette.Space `key:"space" default:"oklab" enum:"spaces" doc:"The colour space in which neighbouring stops blend."`
	Hard  bool          `key:"hard" default:"false" doc:"Holds each colour until the next stop, without blending."`
	Shore *float64      `key:"shore" auto:"none: the ramp spans the heights evenly" range:"0,1" doc:"The position on the ramp that lies at sea_level."`
}

// A Stop is one colour of a ramp. A bare colour is short for a stop without At.
type Stop struct {
	At    *float64 `key:"at" auto:"evenly spaced" range:"0,1" doc:"The position on the ramp."`
	Color Color    `key:"color" required:"true" doc:"\"#rrggbb\" or \"#rrggbbaa\", in quotes."`
}
