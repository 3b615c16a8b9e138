package heightio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image/jpeg"
	"io"
)

func decodeJPEG(r *io.SectionReader, _ DecodeOptions) (*raster, error) {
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
	orientation, scan := jpegSegments(data)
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
	p := newPicture(img.Bounds().Size(), JPEG, 8)
	p.setImage(img)
	// Lossy colours cannot be packed heights.
	p.notTerrainRGB.Store(true)
	p.notTerrarium.Store(true)
	p.reorient(orientation)
	return p.done(), nil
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

// jpegSegments walks the headers of a JPEG, and returns its Exif orientation and
// all that follows them.
func jpegSegments(data []byte) (orientation uint64, scan []byte) {
	const startOfScan, app1 = 0xda, 0xe1
	for data = data[2:]; len(data) >= 4 && data[0] == 0xff && data[1] != startOfScan; {
		if data[1] == 0xff { // padding
			data = data[1:]
			continue
		}
		end := min(max(2+int(binary.BigEndian.Uint16(data[2:])), 4), len(data))
		if exif, ok := bytes.CutPrefix(data[4:end], []byte("Exif\x00\x00")); ok && data[1] == app1 {
			if dirs, err := readDirectories(io.NewSectionReader(bytes.NewReader(exif), 0, int64(len(exif)))); err == nil {
				orientation = dirs[0].number(tagOrientation, 1)
			}
		}
		data = data[end:]
	}
	return orientation, data
}
