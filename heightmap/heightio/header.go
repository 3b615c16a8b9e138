package heightio

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
)

// A header holds the keys of a .hdr file, in lower case. Its getters record the first error in err.
type header struct {
	values  map[string]sighting
	numbers numberReader
	err     error
}

func (h *header) set(line int, key, value string) {
	if old, repeated := h.values[key]; repeated && old.word != value && h.err == nil {
		h.err = fmt.Errorf("line %d: %s is given twice", line, key)
	}
	h.values[key] = sighting{line, value}
}

func (h *header) has(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return h.values[key].line > 0 })
}

func (h *header) fail(key, want string) {
	value := h.values[key]
	if h.err == nil && value.line == 0 {
		h.err = fmt.Errorf("it needs %s, and has none", key)
	} else if h.err == nil {
		h.err = fmt.Errorf("line %d: %s is %.40q; it must be %s", value.line, key, value.word, want)
	}
}

// anyNumber returns a key's value, which may be NaN or infinite.
func (h *header) anyNumber(key string) float64 {
	h.numbers.line = h.values[key].line
	v, err := h.numbers.parse([]byte(h.values[key].word), 64)
	if err != nil {
		h.fail(key, "one number, written like 1234.5")
	}
	return v
}

func (h *header) number(key string, fallback float64) float64 {
	if !h.has(key) {
		return fallback
	}
	v := h.anyNumber(key)
	if !isFinite(v) {
		h.fail(key, "a finite number")
	}
	return v
}

// count returns a whole number from least to most. A fallback below least makes the key required.
func (h *header) count(key string, fallback, least, most int64) int64 {
	v := h.number(key, float64(fallback))
	// A fraction is refused, not rounded: in "1.201" the point may separate thousands.
	if v != math.Trunc(v) || v < float64(least) || v > float64(most) {
		h.fail(key, fmt.Sprintf("a whole number from %d to %d, with no separator for thousands", least, most))
		return least
	}
	return int64(v)
}

// choice returns the first of the choices that a key's value begins with, or "" if it is absent.
func (h *header) choice(key string, choices ...string) string {
	value := strings.ToLower(h.values[key].word)
	i := slices.IndexFunc(choices, func(c string) bool { return strings.HasPrefix(value, c) })
	if i >= 0 {
		return choices[i]
	}
	if h.has(key) {
		h.fail(key, "one of "+strings.ToUpper(strings.Join(choices, ", ")))
	}
	return ""
}

func (h *header) check() error { return cmp.Or(h.err, h.numbers.checkMarks()) }

// sheet returns a sheet of the size that two keys give.
func (h *header) sheet(columns, rows string) *sheet {
	return newSheet(image.Pt(int(h.count(columns, 0, 2, maxStoredSide)), int(h.count(rows, 0, 2, maxStoredSide))))
}

// maxSkip is more bytes than any preamble or padded row has.
const maxSkip = 1 << 32
