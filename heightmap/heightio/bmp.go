package heightio

import (
	"bufio"
	"errors"

	"golang.org/x/image/bmp"
)

func openBMP(file *source, _ DecodeOptions) (*sheet, error) {
	config, err := bmp.DecodeConfig(file.fromStart())
	if err != nil {
		return nil, bmpError(err)
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return nil, err
	}
	if 8*file.Size() < int64(config.Width)*int64(config.Height) { // a pixel takes at least a bit
		return nil, errCutOff
	}
	img, err := bmp.Decode(bufio.NewReader(file.fromStart()))
	if err != nil {
		return nil, bmpError(err)
	}
	p := newPicture(img.Bounds(), BMP, 8)
	p.setImage(img)
	// No one packs heights into the colours of a BMP.
	p.notTerrainRGB.Store(true)
	p.notTerrarium.Store(true)
	return wholeSheet(p.done()), nil
}

func bmpError(err error) error {
	switch {
	case errors.Is(err, bmp.ErrUnsupported):
		return errors.New("a BMP that is compressed or has 16 bits a pixel cannot be read; save it as PNG")
	case isEOF(err):
		return err
	}
	return damaged("%v", err)
}
