package picture

import (
	"fmt"
	"image"
	"image/gif"
	"io"
	"math"
)

// An Animation is a loop of pictures.
type Animation struct {
	Size   image.Point
	Frames int
	// Rate is frames a second.
	Rate float64
	// Draw renders the given number of frames, evenly spaced around the loop, and passes each to show.
	Draw func(frames int, show func(*image.NRGBA) error) error
	// Progress, unless nil, is told the share of the frames that is done.
	Progress func(done float64)
}

// maxAnimationPixels bounds memory: the encoder holds a byte for each.
const maxAnimationPixels = 1 << 30

// EncodeAnimation writes a GIF that loops for ever. All frames share one palette
// and one pattern of dither, so nothing flickers.
func EncodeAnimation(w io.Writer, a Animation) error {
	if float64(a.Size.X)*float64(a.Size.Y)*float64(a.Frames) > maxAnimationPixels {
		return fmt.Errorf("%d frames of %dx%d are too many pixels for a GIF; use fewer or smaller frames", a.Frames, a.Size.X, a.Size.Y)
	}
	const sampledFrames = 3
	var colors sample
	if err := a.Draw(min(a.Frames, sampledFrames), colors.add); err != nil {
		return err
	}
	q := colors.quantizer()
	out := gif.GIF{Config: image.Config{ColorModel: q.palette, Width: a.Size.X, Height: a.Size.Y}}
	disposal := byte(gif.DisposalNone)
	if q.hasClear {
		disposal = gif.DisposalBackground
	}
	// Delays are whole hundredths of a second, so rounding is spread over the loop.
	tick := func(frame int) int { return int(math.Round(100 * float64(frame) / a.Rate)) }
	err := a.Draw(a.Frames, func(frame *image.NRGBA) error {
		n := len(out.Image)
		out.Image, out.Delay, out.Disposal = append(out.Image, q.dither(frame)), append(out.Delay, tick(n+1)-tick(n)), append(out.Disposal, disposal)
		if a.Progress != nil {
			a.Progress(float64(n+1) / float64(a.Frames))
		}
		return nil
	})
	if err != nil {
		return err
	}
	return gif.EncodeAll(w, &out)
}
