package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
)

var le = binary.LittleEndian

// The sizes of a GLB's headers.
const (
	fileHeader  = 12
	chunkHeader = 8
)

// MaxJSON bounds the JSON of a file that is read, and so the memory that its objects take.
const MaxJSON = 2 << 20

// Padding returns the number of bytes that follow n others up to a multiple of four.
func Padding(n int64) int64 { return -n & 3 }

// Head returns all of a GLB that comes before its binary data, whose size is a multiple of four.
func (d *Document) Head(dataSize int64) ([]byte, error) {
	d.Buffers = []Buffer{{ByteLength: dataSize}}
	text, err := json.Marshal(d)
	if err != nil {
		return nil, err
	}
	text = append(text, "   "[:Padding(int64(len(text)))]...)
	total := fileHeader + 2*chunkHeader + int64(len(text)) + dataSize
	if total > math.MaxUint32 {
		return nil, fmt.Errorf("a GLB must stay under 4 GiB, and this one would be %.1f GiB; allow more error, or use tiles",
			float64(total)/(1<<30))
	}
	head := le.AppendUint32(le.AppendUint32([]byte("glTF"), 2), uint32(total))
	head = append(append(le.AppendUint32(head, uint32(len(text))), "JSON"...), text...)
	return append(le.AppendUint32(head, uint32(dataSize)), "BIN\x00"...), nil
}

// A File is a GLB that has been read. Its methods check every index and range that they follow.
type File struct {
	Document
	data    []byte
	buffers map[int][]byte
}

// Parse reads the JSON of a GLB. The file refers to data, and does not copy it.
func Parse(data []byte) (*File, error) {
	switch {
	case bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return nil, errors.New("this is glTF text, not a GLB; export it as glTF Binary")
	case len(data) < fileHeader || string(data[:4]) != "glTF":
		return nil, errors.New("this is not a GLB file")
	case le.Uint32(data[4:]) != 2:
		return nil, fmt.Errorf("this GLB has version %d, and only version 2 is read", le.Uint32(data[4:]))
	case int64(le.Uint32(data[8:])) > int64(len(data)):
		return nil, fmt.Errorf("the file is cut off: it has %d of its %d bytes", len(data), le.Uint32(data[8:]))
	}
	text, rest, ok := chunk(data[fileHeader:], "JSON")
	if !ok {
		return nil, errors.New("the file's JSON is missing or cut off")
	}
	if len(text) > MaxJSON {
		return nil, fmt.Errorf("the file's JSON has %d bytes, and the limit is %d MiB", len(text), MaxJSON>>20)
	}
	f := &File{buffers: map[int][]byte{}}
	f.data, _, _ = chunk(rest, "BIN\x00") // a view that needs it will say that it is missing
	if err := json.Unmarshal(bytes.TrimRight(text, "\x00"), &f.Document); err != nil {
		var mistyped *json.UnmarshalTypeError
		if errors.As(err, &mistyped) {
			return nil, fmt.Errorf("the file's JSON is not glTF: %q cannot be a JSON %s", mistyped.Field, mistyped.Value)
		}
		return nil, fmt.Errorf("the file's JSON is broken: %w", err)
	}
	return f, nil
}

// chunk returns the content of the first chunk in data, if it is whole and of the given kind.
func chunk(data []byte, kind string) (content, rest []byte, ok bool) {
	if len(data) < chunkHeader || string(data[4:chunkHeader]) != kind || int64(le.Uint32(data)) > int64(len(data)-chunkHeader) {
		return nil, nil, false
	}
	end := chunkHeader + int(le.Uint32(data))
	return data[chunkHeader:end], data[end:], true
}

// At returns an object from one of a document's lists. Its kind is for the error.
func At[T any](list []T, index int, kind string) (*T, error) {
	if index < 0 || index >= len(list) {
		return nil, fmt.Errorf("there is no %s %d", kind, index)
	}
	return &list[index], nil
}

// ImageData returns the PNG or JPEG of an image.
func (f *File) ImageData(image *Image) ([]byte, error) {
	if image.BufferView == nil {
		return embedded(image.URI)
	}
	data, _, err := f.view(*image.BufferView)
	return data, err
}

// view returns the bytes of a buffer view, and its stride.
func (f *File) view(index int) (data []byte, stride int, err error) {
	v, err := At(f.BufferViews, index, "buffer view")
	if err != nil {
		return nil, 0, err
	}
	if data, err = f.buffer(v.Buffer); err != nil {
		return nil, 0, err
	}
	if v.ByteOffset < 0 || v.ByteLength < 0 || v.ByteLength > int64(len(data))-v.ByteOffset {
		return nil, 0, fmt.Errorf("buffer view %d lies outside the file's data", index)
	}
	return data[v.ByteOffset:][:v.ByteLength], v.ByteStride, nil
}

func (f *File) buffer(index int) ([]byte, error) {
	b, err := At(f.Buffers, index, "buffer")
	if err != nil {
		return nil, err
	}
	if b.URI == "" && index == 0 {
		return f.data, nil
	}
	if f.buffers[index] == nil {
		f.buffers[index], err = embedded(b.URI)
	}
	return f.buffers[index], err
}

// embedded returns the content of a data URI. No other kind is followed.
func embedded(uri string) ([]byte, error) {
	_, content, isBase64 := strings.Cut(uri, ";base64,")
	if !isBase64 || !strings.HasPrefix(uri, "data:") {
		return nil, fmt.Errorf("it refers to %.80q, outside the file; export it with its data and textures embedded", uri)
	}
	data, err := base64.StdEncoding.DecodeString(content)
	if err != nil {
		return nil, fmt.Errorf("a data URI is broken: %w", err)
	}
	return data, nil
}
