package heightio

import (
	"errors"
	"fmt"
	"io"

	"github.com/terrain/terrain/heightmap"
)

var errCutOff = errors.New("the file is cut off: it ends before its data does")

func damaged(format string, args ...any) error {
	return fmt.Errorf("the file is damaged: "+format, args...)
}

// maxSide is a variable so that fuzzing can keep to small grids.
var maxSide = heightmap.MaxSide

// maxStoredSide is the most samples a side of a file that is read through a crop. It bounds the memory for one row.
const maxStoredSide = 1 << 21

func checkSize[T int | int64 | uint64](width, height T) error {
	if width < 2 || height < 2 {
		return fmt.Errorf("the file is %d×%d samples; a terrain needs at least 2×2", width, height)
	}
	if max(width, height) > T(maxSide) {
		return fmt.Errorf("the file is %d×%d samples, and the most that can be read is %d a side; "+
			"scale it down, or cut out a part", width, height, maxSide)
	}
	return nil
}

// checkStoredSize is checkSize for a file of which a crop may be read.
func checkStoredSize[T int | int64 | uint64](width, height T) error {
	if min(width, height) >= 2 && max(width, height) <= maxStoredSide {
		return nil
	}
	return checkSize(width, height)
}

// explain replaces a decoder's error with its likely cause: a file of another format, or one that is cut off.
func explain(err error, r *source, expected Format) error {
	var head [1]byte
	if _, err := r.ReadAt(head[:], 0); err != nil && !isEOF(err) {
		return err
	}
	found := identify(r)
	_, packed := packings[expected]
	if found.name != "" && found.format != expected && (!packed || found.format == "") {
		return fmt.Errorf("the file is not %s but %s", expected, r.advise(found.orElse("")))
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

// readAt returns length bytes at offset. It checks that they exist before it allocates.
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
