package presets

import (
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/base/choices"
)

func decodeScalar(p place, v reflect.Value, k key) error {
	switch v.Kind() {
	case reflect.Bool:
		on, ok := truths[strings.ToLower(p.Value)]
		if !ok {
			return p.want("true or false")
		}
		v.SetBool(on)
	case reflect.String:
		text, err := decodeText(p, k.choices())
		v.SetString(text)
		return err
	default:
		lo, hi := k.limits("range")
		n, err := decodeNumber(p, p.Value, lo, hi, v.CanInt())
		v.Set(reflect.ValueOf(n).Convert(v.Type()))
		return err
	}
	return nil
}

var truths = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

// decodeText reads free text, or one of the allowed words in any case.
func decodeText(p place, allowed []string) (string, error) {
	switch {
	case allowed == nil && p.Kind != yaml.ScalarNode:
		return "", p.want("text")
	case allowed == nil && p.empty():
		return "", nil
	case allowed == nil:
		return p.Value, nil
	case p.Kind != yaml.ScalarNode || p.empty():
		return "", p.want("one of %s", strings.Join(allowed, ", "))
	}
	choice := strings.ToLower(strings.TrimSpace(p.Value))
	if utf8.RuneCountInString(choice) < len(choice) {
		return "", p.errorf("found %.60q, which has wide, accented or invisible characters; %s", p.Value, choices.Suggest(choice, allowed))
	}
	if !slices.Contains(allowed, choice) {
		return "", p.errorf("found %.60q; %s", p.Value, choices.Suggest(choice, allowed))
	}
	return choice, nil
}

var commaNumber = regexp.MustCompile(`^[-+]?[\d.]*\d(,\d+)+(\.\d+)?\s*%?$`)

// decodeNumber reads text, which is the node's value or a part of it.
func decodeNumber(p place, text string, lo, hi float64, whole bool) (float64, error) {
	text = strings.TrimSpace(text)
	if commaNumber.MatchString(text) {
		return 0, decimalComma(p, p.Value)
	}
	kind := "a number"
	if whole {
		kind = "a whole number"
	}
	// Word processors turn a leading hyphen into a minus sign or a dash.
	n, err := strconv.ParseFloat(strings.NewReplacer("_", "", "−", "-", "–", "-").Replace(text), 64)
	switch {
	case err == nil && n >= lo && n <= hi && !math.IsInf(n, 0) && (!whole || n == math.Trunc(n)):
		return n, nil
	case lo == hi:
		return 0, p.want("%s", number(lo))
	}
	return 0, p.want("%s from %s to %s", kind, number(lo), number(hi))
}

func decimalComma(p place, found string) error {
	return p.errorf("found %q, with a decimal comma or a thousands separator; write numbers like 0.5 and 12000", found)
}

// zeroFraction matches the ".0" that some JSON writers add to every whole number.
var zeroFraction = regexp.MustCompile(`\.0+$`)

func (s *Seed) decode(p place, _ key) error {
	seed, err := ParseSeed(zeroFraction.ReplaceAllString(strings.TrimSpace(p.Value), ""))
	if err != nil {
		return p.want("a whole number that fits in 64 bits")
	}
	*s = seed
	return nil
}

func (s *Size) decode(p place, k key) error {
	if p.Kind == yaml.SequenceNode {
		return decodePair(p, reflect.ValueOf(s).Elem(), k)
	}
	width, height, oblong := strings.Cut(strings.ToLower(strings.ReplaceAll(p.Value, "×", "x")), "x")
	if !oblong {
		height = width
	}
	lo, hi := k.limits("range")
	for i, side := range []string{width, height} {
		n, err := decodeNumber(p, side, lo, hi, true)
		if err != nil {
			return err
		}
		s[i] = int(n)
	}
	return nil
}

func (t *Tolerance) decode(p place, _ key) error {
	text, percent := strings.CutSuffix(strings.TrimSpace(p.Value), "%")
	n, err := decodeNumber(p, text, 0, 1e7, false)
	if err != nil && !commaNumber.MatchString(text) {
		return p.want("metres, such as 0.5, or a percentage of the relief, such as 0.1%%")
	}
	*t = Tolerance{n, percent}
	return err
}

func (c *Color) decode(p place, _ key) error {
	var ok bool
	if *c, ok = parseColor(strings.TrimSpace(p.Value)); !ok {
		return p.want(`a colour in hexadecimal and in quotes, such as "#1b3a5c"`)
	}
	return nil
}
