package heightio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/exr"
)

// These constants follow "OpenEXR File Layout", at openexr.com.
const (
	exrMagic = exr.Magic

	exrTiled     = 1 << 9
	exrDeep      = 1 << 11
	exrMultipart = 1 << 12

	exrUint  = 0
	exrHalf  = 1
	exrFloat = 2
)

type exrChannel struct {
	name string
	kind int
}

func (c exrChannel) size() int {
	if c.kind == exrHalf {
		return 2
	}
	return 4
}

// An exrImage is the first part of an OpenEXR file, at full resolution. A block of
// scan lines is treated as a tile of the picture's full width.
type exrImage struct {
	r           *io.SectionReader
	size, block image.Point
	top         int // the number of the first scan line
	channels    []exrChannel
	compression exrCompression
	scale       scale
	tiled       bool
	parts       int   // 0 in a file that is not multi-part
	table       int64 // where the offsets of the blocks begin
}

func openEXR(r *io.SectionReader) (*exrImage, error) {
	if identify(r).format != EXR {
		return nil, errors.New("not an OpenEXR file")
	}
	in := bufio.NewReader(r)
	var start struct{ _, Flags uint32 }
	if err := binary.Read(in, binary.LittleEndian, &start); err != nil {
		return nil, err
	}
	if version := start.Flags & 0xff; version != 2 {
		return nil, fmt.Errorf("version %d of OpenEXR cannot be read", version)
	}
	attributes, err := readAttributes(in)
	e := &exrImage{r: r, scale: parseScale(string(attributes[scaleKey]))}
	for more := attributes; start.Flags&exrMultipart != 0 && len(more) > 0 && err == nil; e.parts++ {
		more, err = readAttributes(in)
	}
	if err != nil {
		return nil, err
	}
	e.table, _ = r.Seek(-int64(in.Buffered()), io.SeekCurrent)

	kind := string(attributes["type"])
	if strings.HasPrefix(kind, "deep") || start.Flags&(exrDeep|exrMultipart) == exrDeep {
		return nil, errors.New("a deep OpenEXR file cannot be read; flatten it first")
	}
	e.tiled = start.Flags&exrTiled != 0 || e.parts > 0 && kind == "tiledimage"
	if err := e.setChannels(attributes["channels"]); err != nil {
		return nil, err
	}
	return e, e.setLayout(attributes)
}

// readAttributes reads one header. It keeps only the start of a long value.
func readAttributes(in *bufio.Reader) (map[string][]byte, error) {
	const longest, most = 64 << 10, 1 << 10
	attributes := map[string][]byte{}
	for range most {
		name, err := readName(in)
		if err != nil || name == "" {
			return attributes, err
		}
		var size uint32
		_, err = readName(in) // the type, which the name implies
		if err == nil {
			err = binary.Read(in, binary.LittleEndian, &size)
		}
		if err != nil {
			return nil, err
		}
		value := make([]byte, min(size, longest))
		_, err = io.ReadFull(in, value)
		if err == nil {
			_, err = io.CopyN(io.Discard, in, int64(size)-int64(len(value)))
		}
		if err != nil {
			return nil, err
		}
		attributes[name] = value
	}
	return nil, damaged("its header does not end")
}

func readName(in *bufio.Reader) (string, error) {
	name, err := in.ReadSlice(0)
	if errors.Is(err, bufio.ErrBufferFull) {
		return "", damaged("a name in its header does not end")
	}
	return strings.TrimSuffix(string(name), "\x00"), err
}

func int32At(data []byte, i int) int { return int(int32(binary.LittleEndian.Uint32(data[4*i:]))) }

func (e *exrImage) setChannels(list []byte) error {
	for len(list) > 0 && list[0] != 0 {
		name, rest, _ := bytes.Cut(list, []byte{0})
		if len(rest) < 16 || uint(int32At(rest, 0)) > exrFloat || len(e.channels) == maxBands {
			return damaged("its list of channels is not valid")
		}
		if int32At(rest, 2) != 1 || int32At(rest, 3) != 1 {
			return fmt.Errorf("an OpenEXR file with a subsampled channel (%.40q) cannot be read; "+
				"save it as RGB or grey", name)
		}
		e.channels, list = append(e.channels, exrChannel{string(name), int32At(rest, 0)}), rest[16:]
	}
	if len(e.channels) == 0 {
		return damaged("it has no channels")
	}
	return nil
}

func (e *exrImage) setLayout(attributes map[string][]byte) error {
	window, code, tiles := attributes["dataWindow"], attributes["compression"], attributes["tiles"]
	if len(window) != 16 || len(code) != 1 || e.tiled && len(tiles) != 9 {
		return damaged("its header lacks a size or a compression")
	}
	e.top = int32At(window, 1)
	width := int64(int32At(window, 2)) - int64(int32At(window, 0)) + 1
	height := int64(int32At(window, 3)) - int64(e.top) + 1
	if err := checkSize(width, height); err != nil {
		return err
	}
	e.compression.name = fmt.Sprint("type ", code[0])
	if int(code[0]) < len(exrCompressions) {
		e.compression = exrCompressions[code[0]]
	}
	if e.compression.lines == 0 {
		return fmt.Errorf("an OpenEXR file with %s compression cannot be read; save it with ZIP or PIZ",
			e.compression.name)
	}
	e.size = image.Pt(int(width), int(height))
	e.block = image.Pt(e.size.X, e.compression.lines)
	if e.tiled {
		e.block = image.Pt(min(int32At(tiles, 0), e.size.X), min(int32At(tiles, 1), e.size.Y))
	}
	if e.block.X < 1 || e.block.Y < 1 {
		return damaged("its tiles are %d×%d samples", e.block.X, e.block.Y)
	}
	return nil
}

// heightChannel returns the index of the channel most likely to hold heights.
func (e *exrImage) heightChannel() int {
	for _, name := range []string{"height", "y", "r", "z"} {
		i := slices.IndexFunc(e.channels, func(c exrChannel) bool {
			return strings.EqualFold(c.name[strings.LastIndexByte(c.name, '.')+1:], name) // without its layer
		})
		if i >= 0 {
			return i
		}
	}
	return max(slices.IndexFunc(e.channels, func(c exrChannel) bool { return c.name != "A" }), 0)
}

// pixelSize returns the bytes that one sample of each channel takes.
func pixelSize(channels []exrChannel) (size int) {
	for _, c := range channels {
		size += c.size()
	}
	return size
}
