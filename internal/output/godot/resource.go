package godot

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"maps"
	"math"
	"path"
	"slices"

	"github.com/terrain/terrain/internal/output/export"
)

// dataVersion is the version of the dictionaries in level/data. data.gd refuses any other.
const dataVersion = 1

// The values that a resource can hold, beside bool, int, float32, float64, string, image.Point,
// and slices of bytes, int32, float32, vec2, vec3 and rgba.
type (
	dict = map[string]any
	list = []any
	vec2 = [2]float32
	vec3 = [3]float32
	rgba = [4]float32
)

// The tags of values in Godot's binary resources.
const (
	tagBool, tagInt, tagFloat, tagString    = 2, 3, 4, 5
	tagVector2, tagVector3, tagVector2i     = 10, 12, 45
	tagDictionary, tagArray                 = 26, 30
	tagBytes, tagInts, tagFloats            = 31, 32, 33
	tagVector3s, tagColors, tagVector2Array = 35, 36, 37
)

// addData stages level/data/TITLE.res.
func addData(ctx context.Context, out *export.Output, title, about string, data dict) error {
	return out.Add(ctx, path.Join(Folder, "data", title+".res"), about, func(w io.Writer) error { return writeResource(w, data) })
}

// writeResource writes a plain Resource in Godot 4.0's binary format, with the data and its version as metadata.
// Godot loads such a file without importing it, and includes it in an exported game.
func writeResource(w io.Writer, data dict) error {
	const (
		engineMajor, formatVersion = 4, 5
		// unusedWords are the offset of import data, the flags, the uid, and eleven reserved words.
		unusedWords = 2 + 1 + 2 + 11
	)
	e := &encoder{w: bufio.NewWriter(w)}
	e.bytes([]byte("RSRC"))
	e.words(0, 0, engineMajor, 0, formatVersion) // little-endian, with 32-bit floats
	e.text("Resource")
	e.words(make([]uint32, unusedWords)...)
	e.words(2) // names of properties
	e.text("metadata/version")
	e.text("metadata/data")
	e.words(0, 1) // external and internal resources
	e.text("local://main")
	e.words(uint32(e.written+8), 0) // the resource starts after this 64-bit offset
	e.text("Resource")
	e.words(2, 0) // the number of properties, and the first one's name
	e.value(dataVersion)
	e.words(1)
	e.value(data)
	e.bytes([]byte("RSRC"))
	if e.err != nil {
		return e.err
	}
	return e.w.Flush()
}

// An encoder keeps its first error.
type encoder struct {
	w       *bufio.Writer
	written int
	err     error
}

func (e *encoder) bytes(b []byte) {
	if e.err == nil {
		_, e.err = e.w.Write(b)
		e.written += len(b)
	}
}

func (e *encoder) words(words ...uint32) {
	for _, word := range words {
		e.bytes(binary.LittleEndian.AppendUint32(e.w.AvailableBuffer(), word))
	}
}

func (e *encoder) floats(values ...float32) {
	for _, v := range values {
		e.words(math.Float32bits(v))
	}
}

func (e *encoder) text(s string) {
	e.words(uint32(len(s) + 1))
	e.bytes(append([]byte(s), 0))
}

func (e *encoder) value(value any) {
	switch v := value.(type) {
	case bool:
		e.words(tagBool, map[bool]uint32{true: 1}[v])
	case int:
		e.words(tagInt, uint32(v))
	case float32:
		e.words(tagFloat, math.Float32bits(v))
	case float64:
		e.value(float32(v))
	case string:
		e.words(tagString)
		e.text(v)
	case image.Point:
		e.words(tagVector2i, uint32(v.X), uint32(v.Y))
	case vec2:
		e.words(tagVector2)
		e.floats(v[:]...)
	case vec3:
		e.words(tagVector3)
		e.floats(v[:]...)
	case dict:
		e.words(tagDictionary, uint32(len(v)))
		for _, key := range slices.Sorted(maps.Keys(v)) {
			e.value(key)
			e.value(v[key])
		}
	case list:
		packed(e, tagArray, v, e.value)
	case []byte:
		e.words(tagBytes, uint32(len(v)))
		e.bytes(v)
		e.bytes(make([]byte, -len(v)&3))
	case []int32:
		packed(e, tagInts, v, func(i int32) { e.words(uint32(i)) })
	case []float32:
		e.words(tagFloats, uint32(len(v)))
		e.floats(v...)
	case []vec2:
		packed(e, tagVector2Array, v, func(p vec2) { e.floats(p[:]...) })
	case []vec3:
		packed(e, tagVector3s, v, func(p vec3) { e.floats(p[:]...) })
	case []rgba:
		packed(e, tagColors, v, func(c rgba) { e.floats(c[:]...) })
	default:
		e.err = fmt.Errorf("a Godot resource cannot hold a %T", value)
	}
}

func packed[T any](e *encoder, tag uint32, items []T, write func(T)) {
	e.words(tag, uint32(len(items)))
	for _, item := range items {
		write(item)
	}
}
