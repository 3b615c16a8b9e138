package heightio

import (
	"bytes"
	"errors"
	"fmt"
	"image/jpeg"

	"github.com/terrain/terrain/internal/base/exif"
)

func openJPEG(file *source, _ DecodeOptions) (*sheet, error) {
	r := file.fromStart()
	if identify(r).format != JPEG {
		return nil, errors.New("not a JPEG file")
	}
	config, err := jpeg.DecodeConfig(r)
	if err != nil {
		return nil, jpegError(err)
	}
	if err := checkSize(config.Width, config.Height); err != nil {
		return nil, err
	}
	data, err := readAt(r, 0, uint64(r.Size()))
	if err != nil {
		return nil, err
	}
	orientation, scan := exif.Scan(data)
	if !bytes.Contains(scan, []byte("\xff\xd9")) { // end of image
		return nil, errCutOff
	}
	// Each block of 8×8 pixels takes at least a bit.
	if len(scan)*8*64 < config.Width*config.Height {
		return nil, damaged("%d bytes of data cannot hold %d×%d pixels", len(scan), config.Width, config.Height)
	}
	img, err := jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, jpegError(err)
	}
	if err := checkSize(img.Bounds().Dx(), img.Bounds().Dy()); err != nil {
		return nil, err
	}
	p := newPicture(img.Bounds(), JPEG, 8)
	p.setImage(img)
	// Lossy colours cannot be packed heights.
	p.notTerrainRGB.Store(true)
	p.notTerrarium.Store(true)
	s := wholeSheet(p.done())
	s.orientation = validOrientation(uint64(orientation))
	return s, nil
}

func jpegError(err error) error {
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return fmt.Errorf("this kind of JPEG cannot be read (%s); save it as PNG", string(feature))
	}
	if fault, ok := errors.AsType[jpeg.FormatError](err); ok {
		return damaged("%s", string(fault))
	}
	return err
}
