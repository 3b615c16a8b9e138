package yamledit

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/edit/yamltext"
)

// A document is YAML text and its parsed nodes. Its methods find each node's offsets in the text.
type document struct {
	text string
	root *yaml.Node
}

func parse(text string) (document, error) {
	var file yaml.Node
	err := yamltext.Unmarshal(text, &file)
	if len(file.Content) == 0 {
		return document{text, &yaml.Node{}}, err
	}
	return document{text, file.Content[0]}, err
}

func (d document) replace(start, end int, with string) string {
	return d.text[:start] + with + d.text[max(end, start):]
}

func isFlow(n *yaml.Node) bool { return n.Style&yaml.FlowStyle != 0 }

func (d document) start(n *yaml.Node) (offset int) {
	for range n.Line - 1 {
		offset = min(d.lineEnd(offset)+1, len(d.text))
	}
	for range n.Column - 1 { // columns count characters, not bytes
		_, size := utf8.DecodeRuneInString(d.text[offset:])
		offset += size
	}
	return offset
}

var (
	quoted  = regexp.MustCompile(`^(?s:"(\\.|[^"\\])*"|'(''|[^'])*')`)
	closing = regexp.MustCompile(`^([\s,\[{]|#.*)*[\]}]`)
)

func (d document) end(n *yaml.Node) int {
	at := d.start(n)
	if len(n.Content) > 0 {
		at = d.end(n.Content[len(n.Content)-1])
	}
	switch rest := d.text[at:]; {
	case isFlow(n):
		return at + len(closing.FindString(rest))
	case n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		return at + len(quoted.FindString(rest))
	case n.Kind == yaml.AliasNode:
		at++
	}
	return min(at+len(n.Value), len(d.text))
}

func (d document) lineStart(offset int) int { return strings.LastIndexByte(d.text[:offset], '\n') + 1 }

func (d document) lineEnd(offset int) int {
	if i := strings.IndexByte(d.text[offset:], '\n'); i >= 0 {
		return offset + i
	}
	return len(d.text)
}
