package heightio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A wordReader splits text into words and reads them as numbers, however the
// text was saved.
type wordReader struct {
	*bufio.Scanner
	line    int
	afterCR bool
	ended   bool
	// The first number with a decimal point, a comma that may separate thousands,
	// and a comma that cannot.
	point, doubtfulComma, decimalComma place
}

type place struct {
	line int
	word string
}

func newWordReader(r *io.SectionReader) *wordReader {
	var head [2]byte
	_, _ = r.ReadAt(head[:], 0) // a failure shows again in scanning
	var text io.Reader = r
	// Without a byte-order mark, UTF-16 shows by the zero in its first letter.
	if head == [2]byte{0xff, 0xfe} || head[0] != 0 && head[1] == 0 {
		text = transform.NewReader(r, textunicode.UTF16(textunicode.LittleEndian, textunicode.UseBOM).NewDecoder())
	} else if head == [2]byte{0xfe, 0xff} || head[0] == 0 {
		text = transform.NewReader(r, textunicode.UTF16(textunicode.BigEndian, textunicode.UseBOM).NewDecoder())
	}
	w := &wordReader{Scanner: bufio.NewScanner(text), line: 1}
	w.Buffer(make([]byte, 64<<10), 64<<10)
	w.Split(w.split)
	return w
}

// blank returns the length of the character that data begins with, and whether
// it separates words. Those that do include a byte-order mark, the end-of-file
// mark of DOS and the no-break space of Windows-1252.
func blank(data []byte) (size int, ok bool) {
	if data[0] < utf8.RuneSelf {
		return 1, data[0] <= ' ' && data[0] != 0
	}
	r, size := utf8.DecodeRune(data)
	return size, unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || data[0] == 0xa0
}

func (w *wordReader) split(data []byte, atEOF bool) (advance int, word []byte, err error) {
	for advance < len(data) {
		size, ok := blank(data[advance:])
		if !ok {
			break
		}
		c := data[advance]
		if c == '\r' || c == '\n' && !w.afterCR {
			w.line++
		}
		w.afterCR = c == '\r'
		advance += size
	}
	for end := advance; end < len(data); {
		size, ok := 1, false
		if c := data[end]; c <= ' ' || c >= utf8.RuneSelf {
			size, ok = blank(data[end:])
		}
		if ok || atEOF && end+size == len(data) {
			if !ok {
				end += size
			}
			w.afterCR = false
			return end, data[advance:end], nil
		}
		end += size
	}
	return advance, nil, nil
}

func (w *wordReader) next() bool {
	w.ended = !w.Scan()
	return !w.ended
}

// Err returns why reading stopped before the end of the file.
func (w *wordReader) Err() error {
	if errors.Is(w.Scanner.Err(), bufio.ErrTooLong) {
		return w.errorf("this is not text with spaces between its numbers")
	}
	return w.Scanner.Err()
}

func (w *wordReader) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", w.line, fmt.Sprintf(format, args...))
}

// voidWords are the ways to write no data that strconv does not know.
var voidWords = []string{"-nan", "-nan(ind)", "null", "na", "*", "1.#qnan", "-1.#qnan", "-1.#ind"}

// number returns the current word as a float of the given bits.
func (w *wordReader) number(bits int) (float64, error) {
	if v, err := strconv.ParseFloat(string(w.Bytes()), bits); err == nil || errors.Is(err, strconv.ErrRange) {
		if w.point.line == 0 && bytes.IndexByte(w.Bytes(), '.') >= 0 {
			w.point = place{w.line, w.Text()}
		}
		return v, nil
	}
	word := w.Text()
	if slices.ContainsFunc(voidWords, func(s string) bool { return strings.EqualFold(s, word) }) {
		return math.NaN(), nil
	}
	// Esri's own programs write a decimal comma where the system's language has one.
	whole, fraction, comma := strings.Cut(strings.Replace(word, "\u2212", "-", 1), ",")
	plain := whole
	if comma {
		plain += "." + fraction
	}
	v, err := strconv.ParseFloat(plain, bits)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, w.errorf("%.40q is not a number; write heights like 1234.5, with spaces between them", word)
	}
	if comma {
		first := &w.decimalComma
		if digits := strings.TrimLeft(whole, "+-"); len(fraction) == 3 && len(digits) <= 3 && digits > "0" {
			first = &w.doubtfulComma
		}
		if first.line == 0 {
			*first = place{w.line, word}
		}
	}
	return v, nil
}

// check reports, at the end of the text, numbers that can be read in two ways.
func (w *wordReader) check() error {
	if err := w.Err(); err != nil {
		return err
	}
	if p := w.doubtfulComma; p.line > 0 && w.decimalComma.line == 0 {
		return fmt.Errorf("line %d: the comma in %q may mark decimals or thousands; write heights like 1234.5",
			p.line, p.word)
	}
	if p, c := w.point, w.decimalComma; p.line > 0 && c.line > 0 {
		return fmt.Errorf("line %d has %.40q and line %d has %.40q; use only a point or only a comma for decimals",
			p.line, p.word, c.line, c.word)
	}
	return nil
}
