package heightio

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
)

// A pointReader reads the lines of XYZ, however a survey or a spreadsheet saved them.
type pointReader struct {
	numberReader
	// separator is the byte between values, or 0 for blanks. width is the number of values. The first point sets both.
	separator byte
	width     int
	// columns holds the column indices of east, north and height. named says that a heading gave them.
	columns [3]int
	named   bool
	fields  [][]byte
}

// maxPreamble is the most lines of titles and notes before the first point.
const maxPreamble = 100

// eachPoint passes the east, north and height of each line to take.
func eachPoint(file *source, take func([3]float64) error) error {
	r := &pointReader{columns: [3]int{0, 1, 2}}
	lines := bufio.NewScanner(textOf(file.fromStart()))
	lines.Buffer(make([]byte, 64<<10), 64<<10)
	lines.Split(splitLines)
	for lines.Scan() {
		r.line++
		p, ok, err := r.point(lines.Bytes())
		if err != nil {
			return err
		}
		if !ok {
			continue
		}
		if err := take(p); errors.Is(err, errScattered) {
			return err
		} else if err != nil {
			return r.errorf("%v", err)
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return r.errorf("this is not text with a point on each line")
	}
	return cmp.Or(lines.Err(), r.checkMarks())
}

// splitLines ends a line at LF, CR or both.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// point reads a line. It reports false for one that is blank, a comment or a heading.
func (r *pointReader) point(line []byte) (p [3]float64, ok bool, err error) {
	if slices.ContainsFunc(line, func(c byte) bool { return c >= 0x7f || c == 0x1a }) {
		line = []byte(strings.ReplaceAll(tidy.Replace(string(line)), "\xa0", " "))
	}
	if bare := bytes.Trim(line, " \t,;|\""); len(bare) == 0 || r.width > 0 && isComment(bare) {
		return p, false, nil
	}
	if r.width == 0 && !isPoint(line) {
		if r.line > maxPreamble {
			return p, false, r.errorf("no line so far is a point; each line of XYZ is east, north and height")
		}
		r.readHeading(line)
		return p, false, nil
	}
	if r.width == 0 {
		r.separator = separatorOf(line)
	}
	r.fields = split(r.fields[:0], line, r.separator)
	r.width = cmp.Or(r.width, len(r.fields))
	if len(r.fields) == 2 && r.separator != 0 && r.width == 3 && r.columns[2] == 2 { // an empty cell
		r.fields = append(r.fields, nil)
	}
	switch {
	case len(r.fields) != r.width && (!r.named || len(r.fields) <= slices.Max(r.columns[:])):
		return p, false, r.errorf("%.60q has %d values, and the first point has %d", line, len(r.fields), r.width)
	case r.width <= slices.Max(r.columns[:]) || r.width > 3 && !r.named:
		return p, false, r.errorf("%.60q has %d values; XYZ has east, north and height, "+
			"or a heading that names the columns X, Y and Z", line, r.width)
	}
	for i, column := range r.columns {
		p[i] = math.NaN()
		if field := r.fields[column]; len(field) > 0 {
			p[i], err = r.parse(field, 64)
		}
		if err == nil && i < 2 && !isFinite(p[i]) {
			err = r.errorf("%.60q has no place", line)
		}
		if err != nil {
			return p, false, err
		}
	}
	return p, true, nil
}

// headings lists, for east, north and height, the words that a column's name may begin with.
var headings = [3][]string{
	{"x", "e", "east", "easting", "lon", "long", "longitude", "lng", "rechtswert", "ost"},
	{"y", "n", "north", "northing", "lat", "latitude", "hochwert", "nord"},
	{"z", "h", "height", "elevation", "elev", "alt", "altitude", "value", "hoehe"},
}

// readHeading takes the order of the columns from a line that names all three.
func (r *pointReader) readHeading(line []byte) {
	line = bytes.ToLower(bytes.TrimLeft(line, "#/ "))
	names := split(nil, line, separatorOf(line))
	var columns [3]int
	for i, known := range headings {
		columns[i] = slices.IndexFunc(names, func(name []byte) bool {
			words := strings.FieldsFunc(string(name), func(r rune) bool { return r < 'a' || r > 'z' })
			return len(words) > 0 && slices.Contains(known, words[0])
		})
	}
	if columns[2] < 0 && len(names) == 3 { // the one that is left
		columns[2] = 3 - columns[0] - columns[1]
	}
	if slices.Min(columns[:]) >= 0 {
		r.columns, r.named = columns, true
	}
}

// separatorOf returns the byte that separates a line's values, or 0 for blanks. A comma may instead mark decimals.
func separatorOf(line []byte) byte {
	for _, separator := range []byte(";|\t") {
		if len(split(nil, line, separator)) >= 3 {
			return separator
		}
	}
	words := bytes.Fields(line)
	if len(words) >= 3 && !bytes.HasSuffix(words[0], []byte(",")) && string(words[1]) != "," &&
		!bytes.Contains(line, []byte(`",`)) && bytes.Count(words[0], []byte(",")) < 2 {
		return 0
	}
	return ','
}

// split appends the values of a line, without blanks, quotes and empty ones at the end.
func split(fields [][]byte, line []byte, separator byte) [][]byte {
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		switch {
		case i < len(line) && line[i] == '"':
			quoted = !quoted
		case i == len(line) || !quoted && (line[i] == separator || separator == 0 && line[i] <= ' '):
			if field := trim(line[start:i]); len(field) > 0 || separator > ' ' || separator == '\t' && len(fields) > 0 {
				fields = append(fields, field)
			}
			start = i + 1
		}
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func trim(field []byte) []byte {
	if len(field) > 0 && min(field[0], field[len(field)-1]) > '"' {
		return field
	}
	return bytes.Trim(field, " \t\"")
}

// isPoint reports whether most of a line's values begin like numbers. It is lenient, so that a
// point with a typo gets an error instead of being skipped as a title.
func isPoint(line []byte) bool {
	fields, numbers := split(nil, line, separatorOf(line)), 0
	for _, field := range fields {
		digits := bytes.TrimLeft(field, "+-\u2212.")
		if len(digits) > 0 && '0' <= digits[0] && digits[0] <= '9' {
			numbers++
		}
	}
	mostly := numbers >= 2 && numbers >= len(fields)-1 || numbers >= 3 && 2*numbers > len(fields)
	return mostly && !isComment(bytes.TrimSpace(line))
}

// spreadsheetError matches a cell such as #DIV/0!, which starts with # but is a bad value, not a comment.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)

func isComment(line []byte) bool {
	return bytes.HasPrefix(line, []byte("#")) && !spreadsheetError.Match(line)
}
