// Package yamltext parses YAML with yaml.v3, and also accepts three things that yaml.v3 refuses: a "%YAML 1.2"
// line, and JSON's \/ and surrogate pairs. Nodes have the lines and columns of the text as it was written.
package yamltext

import (
	"encoding/json"
	"errors"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// Documents yields each document of text, and ends after any error.
func Documents(text string) iter.Seq2[*yaml.Node, error] {
	return func(yield func(*yaml.Node, error) bool) {
		hidden, mark := hideEscapes(version.ReplaceAllString(text, "${1}1.1${2}"))
		decoder := yaml.NewDecoder(strings.NewReader(hidden))
		for {
			document := new(yaml.Node)
			err := decoder.Decode(document)
			if errors.Is(err, io.EOF) {
				return
			}
			if mark != "" {
				revealEscapes(document, mark)
			}
			if !yield(document, err) || err != nil {
				return
			}
		}
	}
}

// Unmarshal is like [yaml.Unmarshal]: it decodes the first document, if there is one.
func Unmarshal(text string, out any) error {
	for document, err := range Documents(text) {
		if err != nil {
			return err
		}
		return document.Decode(out)
	}
	return nil
}

// version matches a "%YAML 1.2" directive, only where one may stand: before a document, among comments and
// other directives. yaml.v3 parses both versions alike, but refuses any but 1.1.
var version = regexp.MustCompile(`(?m)((?:\A|^\.\.\.\s)(?:[ \t\r]*(?:#.*)?\n|%TAG.*\n)*%YAML[ \t]+)1\.2(\s|\z)`)

var (
	// escape also matches \\, so that its second half is not taken for the start of another.
	escape     = regexp.MustCompile(`\\\\|\\/|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
	longEscape = regexp.MustCompile(`\\U([[:xdigit:]]{8})`)
)

// hideEscapes replaces the backslashes of JSON's escapes with a marker character. Only the parser knows which
// escapes lie in double quotes, so they are decoded afterwards. Swapping single characters keeps the columns.
func hideEscapes(text string) (hidden, mark string) {
	hidden = escape.ReplaceAllStringFunc(text, func(match string) string {
		if match == `\\` {
			return match
		}
		if mark == "" {
			mark = unusedCharacter(text)
		}
		return strings.ReplaceAll(match, `\`, mark)
	})
	return hidden, mark
}

// unusedCharacter returns a character that does not occur in text, even as an escape. There are over
// a million to choose from, which is more than the largest preset can hold.
func unusedCharacter(text string) string {
	used := map[rune]bool{}
	for _, r := range text {
		used[r] = true
	}
	for _, match := range longEscape.FindAllStringSubmatch(text, -1) {
		code, _ := strconv.ParseInt(match[1], 16, 32) // too large a code is no character
		used[rune(code)] = true
	}
	r := unicode.MaxRune
	for used[r] {
		r--
	}
	return string(r)
}

// revealEscapes decodes the marked escapes in double quotes, and gives all other text its backslashes back.
func revealEscapes(n *yaml.Node, mark string) {
	for _, child := range n.Content {
		revealEscapes(child, mark)
	}
	if n.Style&yaml.DoubleQuotedStyle == 0 {
		n.Value = strings.ReplaceAll(n.Value, mark, `\`)
		return
	}
	parts := strings.Split(strings.ReplaceAll(n.Value, mark+"/", "/"), mark)
	// The remaining marks are surrogate pairs. Each half begins a part, and the first half fills its part.
	const half = len("uD800")
	for i := 1; i+1 < len(parts); i += 2 {
		var character string
		_ = json.Unmarshal([]byte(`"\`+parts[i]+`\`+parts[i+1][:half]+`"`), &character) // escape has matched it
		parts[i], parts[i+1] = character, parts[i+1][half:]
	}
	n.Value = strings.Join(parts, "")
}
