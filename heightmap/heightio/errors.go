package heightio

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
)

var errCutOff = errors.New("the file is cut off: it ends before its data does")

func damaged(format string, args ...any) error {
	return fmt.Errorf("the file is damaged: "+format, args...)
}

// maxSide is a variable so that fuzzing can keep to small grids.
var maxSide = heightmap.MaxSide

func checkSize[T int | int64 | uint64](width, height T) error {
	if width < 2 || height < 2 {
		return fmt.Errorf("the file is %d×%d samples; a terrain needs at least 2×2", width, height)
	}
	if max(width, height) > T(maxSide) {
		return fmt.Errorf("the file is %d×%d samples, and the most that can be read is %d a side; "+
			"crop it or scale it down first", width, height, maxSide)
	}
	return nil
}

// A signature is how one kind of file begins.
type signature struct {
	prefixes []string
	format   Format // empty if it cannot be read
	advice   string
}

var signatures = []signature{
	{[]string{"\x89PNG"}, PNG, "a PNG picture; rename it to .png"},
	{[]string{"\xff\xd8\xff"}, JPEG, "a JPEG picture; rename it to .jpg"},
	{[]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, TIFF, "a TIFF; rename it to .tif"},
	{[]string{exrMagic}, EXR, "an OpenEXR picture; rename it to .exr"},
	{[]string{"PK\x03\x04"}, "", "a ZIP archive; unpack it first"},
	{[]string{"\x1f\x8b\x08"}, "", "compressed with gzip; unpack it first"},
	{[]string{"RIFF"}, "", "WebP or another RIFF format; convert it to PNG first"},
	{[]string{"version https://git-lfs"}, "", "a Git LFS pointer; run git lfs pull"},
	{
		[]string{"<!DOCTYPE", "<!doctype", "<html", "<?xml"}, "",
		"a web page or XML, perhaps from a download that failed",
	},
}

// identify returns the signature that r begins with, or the zero value.
func identify(r io.ReaderAt) signature {
	head := make([]byte, 32)
	n, _ := r.ReadAt(head, 0) // the decoder reports a failure to read
	for _, s := range signatures {
		if slices.ContainsFunc(s.prefixes, func(p string) bool { return strings.HasPrefix(string(head[:n]), p) }) {
			return s
		}
	}
	return signature{}
}

// explain puts a decoder's error in the terms of its likely cause.
func explain(err error, r io.ReaderAt, expected Format) error {
	found := identify(r)
	_, packed := packings[expected]
	if found.advice != "" && found.format != expected && (!packed || found.format == "") {
		return fmt.Errorf("the file is not %s but %s", expected, found.advice)
	}
	if isEOF(err) {
		return errCutOff
	}
	return err
}

func isEOF(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// holds reports whether r has length bytes at offset.
func holds(r *io.SectionReader, offset, length uint64) bool {
	size := uint64(r.Size())
	return offset <= size && length <= size-offset
}

// readAt allocates only once it knows that the bytes are there.
func readAt(r *io.SectionReader, offset, length uint64) ([]byte, error) {
	if !holds(r, offset, length) {
		return nil, errCutOff
	}
	data := make([]byte, length)
	if n, err := r.ReadAt(data, int64(offset)); n < len(data) {
		return nil, err
	}
	return data, nil
}
