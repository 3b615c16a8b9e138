package presets

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/edit/yamltext"
)

// Limits on a document, checked before it is decoded.
const (
	maxBytes = 1 << 20
	maxDepth = 32
	maxNodes = 100_000 // once aliases are expanded
)

// asText converts any encoding that an editor may have saved to UTF-8, with \n line ends.
func asText(data []byte) string {
	from := unicode.UTF8
	start := string(data[:min(4, len(data))])
	switch {
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(start, "\xff\xfe") || strings.IndexByte(start, 0) == 1:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(start, "\xfe\xff") || strings.IndexByte(start, 0) == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		from = charmap.Windows1252
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
	}
	text, _ := from.NewDecoder().Bytes(data) // these decoders replace bad bytes, and never fail
	// No-break spaces come with text copied from web pages.
	return strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n", "\u00a0", " ", "\x1a", "").Replace(string(text))
}

// parseDocument returns the text's one document, with aliases expanded.
func parseDocument(text string) (*yaml.Node, error) {
	var root *yaml.Node
	for document, err := range yamltext.Documents(text) {
		switch {
		case err != nil:
			return nil, syntaxError(text, err)
		case place{Node: document.Content[0]}.empty():
		case root != nil:
			const message = "a second YAML document starts here; a file holds one preset"
			return nil, &Error{Line: document.Line, Message: message}
		default:
			root = document.Content[0]
		}
	}
	if root == nil {
		return nil, &Error{Message: "the preset is empty; `terrain init` writes one to start from"}
	}
	budget := maxNodes
	return expand(place{Node: root}, 1, &budget)
}

// expand copies a tree, resolving aliases and << merges, and refusing repeated keys.
func expand(p place, depth int, budget *int) (*yaml.Node, error) {
	if *budget--; *budget < 0 {
		return nil, &Error{Line: p.Line, Message: fmt.Sprintf("the preset has more than %d values once its aliases are expanded", maxNodes)}
	}
	if depth > maxDepth {
		return nil, &Error{Line: p.Line, Message: fmt.Sprintf("the preset is nested more than %d levels deep", maxDepth)}
	}
	if p.Kind == yaml.AliasNode {
		p.Node = p.Alias
	}
	out := place{new(*p.Node), p.path}
	out.Content = nil
	for i, n := range p.Content {
		var name any = i
		if p.Kind == yaml.MappingNode {
			name = p.Content[i&^1].Value
		}
		item, err := expand(p.child(name, n), depth+1, budget)
		if err != nil {
			return nil, err
		}
		out.Content = append(out.Content, item)
	}
	if p.Kind == yaml.MappingNode {
		return out.Node, mergeKeys(out)
	}
	return out.Node, nil
}

func mergeKeys(p place) error {
	var own, inherited []*yaml.Node
	lines := map[string]int{}
	for i := 0; i < len(p.Content); i += 2 {
		name, value := p.Content[i], p.Content[i+1]
		if first, repeated := lines[name.Value]; repeated && !digits.MatchString(name.Value) {
			return p.child(name.Value, name).errorf("repeated key; it is already set on line %d", first)
		}
		lines[name.Value] = name.Line
		if name.ShortTag() != "!!merge" {
			own = append(own, name, value)
			continue
		}
		parents := []*yaml.Node{value}
		if value.Kind == yaml.SequenceNode {
			parents = value.Content
		}
		for _, parent := range parents {
			if parent.Kind != yaml.MappingNode {
				return p.child("<<", parent).want("a set of keys to merge")
			}
			inherited = append(inherited, parent.Content...)
		}
	}
	for i := 0; i < len(inherited); i += 2 {
		if _, overridden := lines[inherited[i].Value]; !overridden {
			lines[inherited[i].Value] = inherited[i].Line
			own = append(own, inherited[i], inherited[i+1])
		}
	}
	p.Content = own
	return nil
}

// commonMistakes are mistakes that the YAML parser reports obscurely, or on the wrong line.
var commonMistakes = []struct {
	pattern *regexp.Regexp
	message string
}{
	{regexp.MustCompile(`^ *(- *)?\t\s*\S`), "the line is indented with a tab; YAML allows only spaces"},
	{regexp.MustCompile("^ *```"), "found a Markdown code fence; remove the lines with ```"},
	{unquotedColor, unquotedColorMessage},
	{regexp.MustCompile(`^[^#]*[:,\[] *[“”„‘’]`), `found curly quotes; YAML needs straight ones (")`},
	{regexp.MustCompile(`^[ -]*\w+:[^\s/\\]`), "a space must follow the colon"},
	{regexp.MustCompile(`^\s*/[/*]`), "a comment must start with #, in JSON too"},
}

var unquotedColor = regexp.MustCompile(`^[^#]*(:|,|\[|^\s*-)\s*#([[:xdigit:]]{3,4}|[[:xdigit:]]{6}|[[:xdigit:]]{8})\s*($|[,}\]#])`)

const unquotedColorMessage = `an unquoted # starts a comment; put the colour in quotes, like "#1b3a5c"`

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

func syntaxError(text string, err error) error {
	line, message := 1, err.Error()
	if m := yamlError.FindStringSubmatch(message); m != nil {
		line, _ = strconv.Atoi(m[1])
		line, message = max(line, 1), m[2]
	}
	lines := strings.Split(text, "\n")
	directive := slices.IndexFunc(lines, func(l string) bool { return strings.HasPrefix(l, "%YAML") })
	if directive >= 0 && !strings.Contains(text, "\n---") {
		return &Error{Line: directive + 1, Message: "a line of --- must follow %YAML"}
	}
	for _, mistake := range commonMistakes {
		for i, l := range lines {
			if mistake.pattern.MatchString(l) {
				return &Error{Line: i + 1, Message: mistake.message}
			}
		}
	}
	return &Error{Line: line, Message: "not valid YAML: " + message}
}

// checkColors catches unquoted colours. YAML reads them as comments, so the document parses but the value is empty.
func checkColors(text string, p place) error {
	if p.empty() && p.Line > 0 {
		if lines := strings.SplitN(text, "\n", p.Line+1); p.Line <= len(lines) && unquotedColor.MatchString(lines[p.Line-1]) {
			return p.errorf("%s", unquotedColorMessage)
		}
	}
	for i, n := range p.Content {
		child := p.item(i)
		if p.Kind == yaml.MappingNode {
			child = p.child(p.Content[i&^1].Value, n)
		}
		if err := checkColors(text, child); err != nil {
			return err
		}
	}
	return nil
}

func scalar(value string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: value} }

func mappingOf(name, value *yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Line: value.Line, Content: []*yaml.Node{name, value}}
}

// withoutLines marks a tree as not coming from the preset's file.
func withoutLines(n *yaml.Node) *yaml.Node {
	n.Line = 0
	for _, child := range n.Content {
		withoutLines(child)
	}
	return n
}
