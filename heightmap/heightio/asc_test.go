package heightio

import (
	"image"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/terrain/terrain/heightmap"
)

const ascSample = `ncols 3
nrows 2
xllcorner 500000.5
yllcorner 4100000
cellsize 2.5
NODATA_value -9999
1.5 -2.25 3
1234.5 5 6.125
`

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(ascSample) }

func TestASCHoweverSaved(t *testing.T) {
	want := &heightmap.Grid{Rect: image.Rect(0, 0, 3, 2), Data: []float32{1.5, -2.25, 3, 1234.5, 5, 6.125}}
	little := func(s string) string { return string(appendLittle(nil, utf16.Encode([]rune(s)))) }
	for name, text := range map[string]string{
		"plain":             ascSample,
		"CRLF":              edited("\n", "\r\n"),
		"CR":                edited("\n", "\r"),
		"one line":          edited("\n", " "),
		"word a line":       edited(" ", "\n\n"),
		"tabs":              edited(" ", "\t"),
		"upper case":        strings.ToUpper(ascSample),
		"no last newline":   strings.TrimSpace(ascSample),
		"DOS end":           ascSample + "\x1a",
		"BOM":               "\ufeff" + ascSample,
		"UTF-16LE":          little("\ufeff" + ascSample),
		"UTF-16LE, no BOM":  little(ascSample),
		"UTF-16BE, no BOM":  "\x00" + strings.TrimSuffix(little(ascSample), "\x00"),
		"no-break spaces":   edited(" ", "\u00a0"),
		"Windows-1252":      edited(" ", "\xa0"),
		"decimal commas":    edited(".", ","),
		"typographic minus": edited("-", "\u2212"),
		"exponents":         edited("1234.5", "1.2345E+03"),
		"centres":           edited("corner", "center"),
		"dx and dy":         edited("cellsize 2.5", "dx 2.5\ndy 2.5"),
		"other order":       edited("ncols 3\n", "", "-9999", "-9999\nncols 3"),
	} {
		t.Run(name, func(t *testing.T) {
			got, info := decode(t, []byte(text), DecodeOptions{Format: ASC})
			wantHeights(t, got, want, 0)
			wantNear(t, "the cell", got.Cell, 2.5, 0)
			wantNote(t, info, "")
		})
	}
}

func TestASCRefusals(t *testing.T) {
	for text, want := range map[string]string{
		edited("cellsize 2.5\n", ""):            "needs cellsize",
		edited("2.5", "0"):                      "above 0",
		edited("2.5", "wide"):                   `line 5: cellsize is "wide"`,
		edited("ncols 3", "ncols 3.5"):          "whole number",
		edited("nrows", "ncols"):                "line 2: ncols is given twice",
		edited("nrows", "rows"):                 `line 2: "rows" is not a key`,
		edited(" 5 ", " five ", "\n", "\r\n"):   `line 8: "five" is not a number`,
		edited("1234.5", "1,234.5"):             "not a number",
		edited("1234.5", "1,234"):               "decimals or thousands",
		edited("1234.5", "1234,5"):              "only a point or only a comma",
		edited("1234.5", "1 234.5"):             "more than the 3×2",
		edited(" 5 ", " "):                      "5 of the 3×2",
		ascSample + strings.Repeat("9", 70_000): "not text",
	} {
		_, _, err := tryDecode([]byte(text), DecodeOptions{Format: ASC})
		wantError(t, err, want)
	}
}

func TestASCInDegrees(t *testing.T) {
	for corner, want := range map[string]float64{"xllcorner 7 yllcorner 45": 111.132, "xllcorner 0 yllcorner 0": 0.001, "xllcorner 7 yllcorner 450": 0.001} {
		g, _ := decode(t, []byte("ncols 2 nrows 2 cellsize 0.001 "+corner+" 1 2 3 4"), DecodeOptions{Format: ASC})
		wantNear(t, corner+": the cell", g.Cell, want, want/1e4)
	}
}
