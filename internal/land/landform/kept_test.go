package landform

import (
	"context"
	"image"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestAKeptFrameIsFilledOnce(t *testing.T) {
	filled := 0
	ramp := Stage{Has: SetOf(Flow), Fill: func(_ context.Context, p *Patch) error {
		filled++
		for y := p.Height.Rect.Min.Y; y < p.Height.Rect.Max.Y; y++ {
			for x := p.Height.Rect.Min.X; x < p.Height.Rect.Max.X; x++ {
				p.Height.Set(x, y, float32(x+100*y))
				if flow := p.Channels[Flow]; flow != nil {
					flow.Set(x, y, float32(-x))
				}
			}
		}
		return nil
	}}
	frame := Frame{Extent: [2]float64{8, 8}, Cells: image.Pt(8, 8)}
	kept, drop := ramp.Kept(frame)
	for _, c := range []struct {
		frame      Frame
		window     image.Rectangle
		wantFilled int
	}{
		{frame, frame.Bounds(), 1}, {frame, image.Rect(-1, 2, 5, 10), 1},
		{frame, image.Rect(-2, 2, 5, 6), 2}, {frame.WithSide(4), image.Rect(0, 0, 4, 4), 3},
	} {
		p := c.frame.NewPatch(c.window, SetOf(Flow))
		fixture.OK(t, kept.Fill(t.Context(), p))
		if z, flow := p.Height.At(3, 2), p.Channels[Flow].At(3, 2); z != 203 || flow != -3 || filled != c.wantFilled {
			t.Errorf("%v: height %g and flow %g after %d fills; want 203 and -3 after %d", c.window, z, flow, filled, c.wantFilled)
		}
	}
	drop()
	if fixture.OK(t, kept.Fill(t.Context(), frame.NewPatch(frame.Bounds(), 0))); filled != 4 {
		t.Error("a dropped frame was not filled again")
	}
}
