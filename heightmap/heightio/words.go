package heightio

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"
)

// A wordReader splits text into words and reads them as numbers.
type wordReader struct {
	*bufio.Scanner
	numberReader
	afterCR bool
	ended   bool
}

func newWordReader(text io.Reader) *wordReader {
	w := &wordReader{Scanner: bufio.NewScanner(text), numberReader: numberReader{line: 1}}
	w.Buffer(make([]byte, 64<<10), 64<<10)
	w.Split(w.split)
	return w
}

// blank returns the length of the first character of data, and whether it separates
// words. Separators include a byte-order mark, the end-of-file mark of DOS and
// the no-break space of Windows-1252.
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

// number returns the current word as a float of the given bits.
func (w *wordReader) number(bits int) (float64, error) { return w.parse(w.Bytes(), bits) }

// check is called at the end of the text. It reports a failure to read, or inconsistent decimal marks.
func (w *wordReader) check() error { return cmp.Or(w.Err(), w.checkMarks()) }
