package heightio

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap/heightio/internal/archive"
)

func TestArchivesGiveTheirHeights(t *testing.T) {
	tile, west, east := tileAt(500000, 4000000, 30, 3, 2), tileAt(500000, 4000000, 30, 2, 2), tileAt(500030, 4000000, 30, 2, 2)
	other := swapped(tile, "506", "1")
	files := folder{
		"a.asc.gz": gzipped(t, tile), "two.GZ": gzipped(t, tile[:40]) + gzipped(t, tile[40:]),
		"b.bil.gz": gzipped(t, sixSamples), "b.hdr": esriSample,
		"header.zip":     zipped(t, folder{"n/A.BIL": sixSamples, "n/a.hdr": esriSample}),
		"clutter.zip":    zipped(t, folder{"a_dem.asc": tile, "a_num.asc": other, "__MACOSX/._a.asc": "?", "a.jpg": "?", "a.txt": "?"}),
		"text.zip":       zipped(t, folder{"dem.txt": tile, "README.txt": "Enjoy"}),
		"neighbours.zip": zipped(t, folder{"w.asc": west, "e.asc": east}),
		"both.zip":       zipped(t, folder{"dtm.asc": tile, "d/dsm.asc": other}),
		"paths.zip":      zipped(t, folder{"../../b.asc": tile}), "../../b.prj": "not from here",
		"dir.zip/a.asc": tile,
		"empty.zip":     zipped(t, folder{"a.pdf": "?"}), "other.zip": zipped(t, folder{"a.img": "EHFA_HEADER_TAG", "a.jpg": "?"}),
	}
	for _, name := range []string{
		"a.asc.gz", "two.GZ", "b.bil.gz", "header.zip", "clutter.zip", "text.zip", "neighbours.zip", "both.zip/dtm.asc",
		"paths.zip", "dir.zip/a.asc",
	} {
		t.Run(name, func(t *testing.T) {
			g, info := files.read(t, DecodeOptions{}, name)
			wantPlane(t, g, info, sixBounds)
			wantNote(t, info, "")
		})
	}
	files.wantRefusal(t, "name one, as in both.zip/d/dsm.asc", "both.zip")
	files.wantRefusal(t, `no such file; it holds "d/dsm.asc", "dtm.asc"`, "both.zip/x.asc")
	files.wantRefusal(t, `no height file; it holds "a.pdf"`, "empty.zip")
	files.wantRefusal(t, "ERDAS Imagine", "other.zip")
}

func TestDamagedArchivesAreRefused(t *testing.T) {
	tile := tileAt(500000, 4000000, 30, 9, 9)
	for name, whole := range map[string]string{"a.zip": zipped(t, folder{"a.asc": tile}), "a.asc.gz": gzipped(t, tile)} {
		flipped := []byte(whole)
		flipped[100] ^= 4
		for _, content := range []string{whole[:len(whole)-30], string(flipped)} {
			folder{name: content}.wantRefusal(t, "archive is cut off or damaged", name)
		}
	}
}

func TestArchivesThatUnpackTooFarAreRefusedInLittleMemory(t *testing.T) {
	limit := archive.Limit
	archive.Limit = 1 << 20
	t.Cleanup(func() { archive.Limit = limit })
	zeros := strings.Repeat("\x00", 2*2048*2048)
	honest := zipped(t, folder{"a.r16": zeros})
	size := func(n uint32) string { return string(binary.LittleEndian.AppendUint32(nil, n)) }
	files := folder{
		"honest.zip": honest, "lying.zip": swapped(honest, size(uint32(len(zeros))), size(2*700*700)),
		"many.zip": zipped(t, folder{"a.r16": zeros[:1<<20], "b.r16": zeros[:1<<20]}),
		"a.r16.gz": gzipped(t, zeros), "lying.r16.gz": gzipped(t, zeros) + gzipped(t, "ab"),
	}
	for name := range files {
		want := "unpacks to more than 1 MiB"
		if name == "lying.zip" {
			want = "damaged"
		}
		if n := allocatedBy(func() { files.wantRefusal(t, want, name) }); n > 3<<19 {
			t.Errorf("%s: allocated %d bytes", name, n)
		}
	}
}
