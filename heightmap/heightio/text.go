package heightio

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// textOf converts UTF-16 and UTF-32 to UTF-8. Any other encoding is passed through unchanged.
func textOf(r *io.SectionReader) io.Reader {
	var head [4]byte
	n, _ := r.ReadAt(head[:], 0) // a failure shows again in reading
	var from encoding.Encoding
	// Without a byte-order mark, UTF-16 is recognised by the zero byte in its first character.
	switch start := string(head[:n]); {
	case n < 2:
		return r
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[:2] == "\xfe\xff" || head[0] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return r
	}
	return from.NewDecoder().Reader(r)
}

// tidy removes the invisible characters that editors add, and ends lines with \n.
var tidy = strings.NewReplacer("\ufeff", "", "\u200b", "", "\x1a", "", "\r\n", "\n", "\r", "\n", "\u00a0", " ")

func headText(head []byte) string {
	text, _ := io.ReadAll(textOf(io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head))))) // from memory
	return tidy.Replace(string(text))
}

// isText reports whether the start of a file looks like text. A few stray control characters are allowed.
func isText(head []byte) bool {
	var controls, plain, all int
	for _, r := range headText(head) {
		all++
		switch {
		case r < ' ' && r != '\t' && r != '\n':
			controls++
		case r < 0x7f:
			plain++
		}
	}
	// Even Chinese text has ASCII spaces and line breaks. Binary samples misread as UTF-16 have almost none.
	return controls <= 1+all/100 && 10*plain >= all
}

// textFormat tells an Esri ASCII grid or XYZ by its first lines, and returns "" for anything else.
func textFormat(head []byte) Format {
	if !isText(head) {
		return ""
	}
	points, others := 0, 0
	for line := range strings.Lines(headText(head)) {
		words := strings.Fields(strings.ToLower(line))
		switch {
		case len(words) == 0:
		case ascKey(words[0]) == "ncols", points+others == 0 && slices.Contains(ascKeys, ascKey(words[0])):
			return ASC
		case isPoint([]byte(strings.TrimSpace(line))):
			points++
		default:
			others++
		}
	}
	if points > max(others, 1) {
		return XYZ
	}
	return ""
}
