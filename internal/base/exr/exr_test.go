package exr

import (
	"bytes"
	"encoding/binary"
	"image"
	"strings"
	"testing"
)

func TestWriteLaysOutOffsetsAndRowsAfterTheHeader(t *testing.T) {
	rows := [][]float32{{1, -2}, {0.5, 0}}
	var file bytes.Buffer
	writeRow := func(y int) error { return binary.Write(&file, binary.LittleEndian, rows[y]) }
	if err := Write(&file, image.Pt(2, 2), writeRow, Text{"note", "hi"}); err != nil {
		t.Fatal(err)
	}
	_, body, found := strings.Cut(file.String(), "note\x00string\x00\x02\x00\x00\x00hi\x00")
	if !found || !strings.HasPrefix(file.String(), "\x76\x2f\x31\x01\x02\x00\x00\x00channels\x00") {
		t.Fatalf("the header is wrong in %q", file.String())
	}
	first := uint32(file.Len() - 32)
	want := words(first, 0, first+16, 0) + words(0, 8, 0x3f800000, 0xc0000000) + words(1, 8, 0x3f000000, 0)
	if body != want {
		t.Errorf("got  %q\nwant %q", body, want)
	}
}
