package heightio

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A numberReader parses the numbers of one text, which may use a decimal point or a decimal comma.
type numberReader struct {
	line int
	// The first number seen with a decimal point, with a comma that might separate
	// thousands, and with a comma that can only mark decimals.
	point, doubtfulComma, decimalComma sighting
}

// A sighting is a word and the line that it was seen on. Line 0 means that it was not seen.
type sighting struct {
	line int
	word string
}

func (n *numberReader) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", n.line, fmt.Sprintf(format, args...))
}

// voidWords are spellings of "no data" that strconv does not parse.
var voidWords = []string{"-nan", "-nan(ind)", "null", "na", "n/a", "#n/a", "*", "1.#qnan", "-1.#qnan", "-1.#ind"}

// parse returns a word as a float of the given bits.
func (n *numberReader) parse(text []byte, bits int) (float64, error) {
	if v, err := strconv.ParseFloat(string(text), bits); err == nil || errors.Is(err, strconv.ErrRange) {
		if n.point.line == 0 && bytes.IndexByte(text, '.') >= 0 {
			n.point = sighting{n.line, string(text)}
		}
		return v, nil
	}
	word := string(text)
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
	if err != nil && !errors.Is(err, strconv.ErrRange) || comma && fraction == "" {
		return 0, n.errorf("%.40q is not a number; write numbers like 1234.5, with no separator for thousands", word)
	}
	if comma {
		first := &n.decimalComma
		if digits := strings.TrimLeft(whole, "+-"); len(fraction) == 3 && len(digits) <= 3 && digits > "0" {
			first = &n.doubtfulComma
		}
		if first.line == 0 {
			*first = sighting{n.line, word}
		}
	}
	return v, nil
}

// checkMarks is called at the end of the text. It reports commas that are ambiguous, or mixed with decimal points.
func (n *numberReader) checkMarks() error {
	if p := n.doubtfulComma; p.line > 0 && n.decimalComma.line == 0 {
		return fmt.Errorf("line %d: the comma in %q may mark decimals or thousands; write numbers like 1234.5",
			p.line, p.word)
	}
	if p, c := n.point, n.decimalComma; p.line > 0 && c.line > 0 {
		return fmt.Errorf("line %d has %.40q and line %d has %.40q; use only a point or only a comma for decimals",
			p.line, p.word, c.line, c.word)
	}
	return nil
}
