package meshio

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// outline returns each line's keyword and number of words, as the most easily
// misled reader would see them.
func outline(file []byte) (lines []string) {
	text := strings.ReplaceAll(string(file), "\\\n", " ")
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("\n\r\x00\u0085\u2028#", r) }) {
		words := strings.Fields(line)
		lines = append(lines, words[0]+strconv.Itoa(len(words)))
	}
	return lines
}

func TestNamesStayText(t *testing.T) {
	m, texture := lopsided(t, 10, 0)
	m = solid(t, m)
	plain := withTexture(texture)
	plain.Text = true
	for name, want := range map[string]string{
		"a\nv 9 9 9\r\nmap_Kd x":     "a v 9 9 9  map_Kd x",
		"a\u2028b\u0085c\x00d\x1b":   "a b c d",
		`ends in \`:                  `ends in \`,
		"# not a comment":            "# not a comment",
		`"><object id="2"/>&amp;]]>`: `"><object id="2"/>&amp;]]>`,
		`","mesh":7}],"x":[{"y":"`:   `","mesh":7}],"x":[{"y":"`,
		"100%s %d":                   "100%s %d",
		"富士山 \xff\uffff":             "富士山 \ufffd",
		" \n":                        "terrain",
	} {
		o := plain
		o.Name = name
		for kind, write := range map[string]func(EncodeOptions) []byte{
			"OBJ": func(o EncodeOptions) []byte { return encode(t, m, OBJ, o) },
			"STL": func(o EncodeOptions) []byte { return encode(t, m, STL, o) },
			"MTL": func(o EncodeOptions) []byte { return encodeMTL(t, o) },
		} {
			if file := write(o); !utf8.Valid(file) || !slices.Equal(outline(file), outline(write(plain))) {
				t.Errorf("the name %q changes the statements of the %s", name, kind)
			}
		}
		inXML, inJSON := open3MF(t, encode(t, m, ThreeMF, o)).Object.Name, openGLB(t, encode(t, m, GLB, o)).Nodes[0].Name
		if inXML != want || inJSON != want {
			t.Errorf("the name reads %q in 3MF and %q in GLB, want %q", inXML, inJSON, want)
		}
	}
}

func TestNumbersAgreeWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	whole := []uint64{0, 9, 10, 9999, 1e4, 1e8 - 1, 1e8, math.MaxUint64}
	for range 20_000 {
		whole = append(whole, random.Uint64()>>(32+random.IntN(32)))
	}
	for _, v := range whole {
		if got, want := string(appendUint([]byte("f "), v)), "f "+strconv.FormatUint(v, 10); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
	for range 20_000 {
		v, places := float32(math.Ldexp(random.Float64()-0.5, random.IntN(50)-25)), 1+random.IntN(8)
		got := string(appendFixed(nil, v, places))
		// A tie may round either way, and a zero has no sign.
		rounded := func(towards float64) string {
			text := strconv.FormatFloat(math.Nextafter(float64(v), towards), 'f', places, 64)
			if strings.Trim(text, "-0.") == "" {
				text = strings.TrimPrefix(text, "-")
			}
			return " " + text
		}
		if got != rounded(float64(v)) && got != rounded(float64(2*v)) {
			t.Fatalf("%v to %d places is %q, want %q", v, places, got, rounded(float64(v)))
		}
	}
}
