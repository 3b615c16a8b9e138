package yamledit

import (
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/internal/edit/yamltext"
)

// An entry is a key and its value, or an item of a list, in a collection.
type entry struct {
	parent *yaml.Node
	index  int
}

func (e entry) width() int {
	if e.parent.Kind == yaml.MappingNode {
		return 2
	}
	return 1
}

func (e entry) count() int         { return len(e.parent.Content) / e.width() }
func (e entry) first() *yaml.Node  { return e.parent.Content[e.index*e.width()] }
func (e entry) value() *yaml.Node  { return e.parent.Content[(e.index+1)*e.width()-1] }
func (e entry) moved(by int) entry { return entry{e.parent, e.index + by} }

// walk follows a path's names for as far as they exist, and returns the entry for each.
func (d document) walk(names []string) (trail []entry) {
	at := d.root
	for _, name := range names {
		e := entry{at, 0}
		for ; e.index < e.count(); e.index++ {
			if e.width() == 2 && e.first().Value == name || e.width() == 1 && strconv.Itoa(e.index) == name {
				break
			}
		}
		if e.index == e.count() {
			break
		}
		trail, at = append(trail, e), e.value()
	}
	return trail
}

// nested wraps value in a flow mapping for each name, or a flow list for each index.
func nested(names []string, value string) string {
	for _, name := range slices.Backward(names) {
		if isIndex(name) {
			value = "[" + value + "]"
		} else {
			value = "{" + name + ": " + value + "}"
		}
	}
	return value
}

func (d document) set(names []string, value string) string {
	trail, at := d.walk(names), d.root
	if len(trail) > 0 {
		at = trail[len(trail)-1].value()
	}
	rest := names[len(trail):]
	if len(at.Content) == 0 && len(trail) == 1 && d.startsList(names, value) {
		d.text = d.replaceValue(trail[0], "")
		start := d.end(trail[0].first())
		end := d.lineEnd(start)
		return d.replace(start, end, strings.TrimRight(d.text[start:end], " ")+d.firstItem(value))
	}
	if len(rest) == 0 || len(at.Content) == 0 {
		value = nested(rest, value)
		if len(trail) == 0 {
			return d.text + "\n" + unbraced(value) + "\n"
		}
		return d.replaceValue(trail[len(trail)-1], value)
	}
	last, added := entry{at, 0}, nested(rest[1:], value)
	if last.index = last.count() - 1; at.Kind == yaml.MappingNode {
		added = rest[0] + ": " + added
	}
	if len(trail) == 0 && d.startsList(names, value) {
		added = rest[0] + ":" + d.firstItem(value)
	}
	end := d.end(last.value())
	if isFlow(at) {
		return d.replace(end, end, ", "+added)
	}
	if at.Kind == yaml.SequenceNode {
		added = "- " + unbraced(added)
	}
	end = d.lineEnd(end)
	return d.replace(end, end, "\n"+strings.Repeat(" ", at.Column-1)+added)
}

func (d document) insert(names []string, value string) string {
	trail := d.walk(names)
	if len(trail) < len(names) || trail[len(trail)-1].parent.Kind != yaml.SequenceNode {
		return d.set(names, value)
	}
	e := trail[len(trail)-1]
	start, indent := d.start(e.first()), strings.Repeat(" ", e.parent.Column-1)
	switch {
	case isFlow(e.parent):
		return d.replace(start, start, value+", ")
	case e.index == 0:
		start = d.start(e.parent)
		return d.replace(start, start, "- "+unbraced(value)+"\n"+indent)
	}
	end := d.lineEnd(d.end(e.moved(-1).value())) // a comment above the next item stays with it
	return d.replace(end, end, "\n"+indent+"- "+unbraced(value))
}

// startsList reports whether value is a mapping that becomes the first item of a top-level list.
// Such a list is written in block style, so that each later item has a line of its own.
func (d document) startsList(names []string, value string) bool {
	return len(names) == 2 && names[1] == "0" && !isIndex(names[0]) && strings.HasPrefix(value, "{") && !isFlow(d.root)
}

func (d document) firstItem(value string) string {
	return "\n" + strings.Repeat(" ", d.root.Column-1) + "  - " + unbraced(value)
}

// unbraced removes the braces from a flow mapping that has one key.
func unbraced(value string) string {
	var keys map[string]any
	if yamltext.Unmarshal(value, &keys) == nil && len(keys) == 1 && value[0] == '{' {
		return value[1 : len(value)-1]
	}
	return value
}

func (d document) replaceValue(e entry, value string) string {
	old := e.value()
	start, end := d.start(old), d.end(old)
	switch {
	case e.width() == 1 && !isFlow(e.parent):
		value = unbraced(value)
	case e.width() == 2 && (start == end || len(old.Content) > 0 && !isFlow(old)):
		// The old value is empty, or begins on a line of its own.
		start, value = d.end(e.first()), ": "+value
	}
	// A comment after the value keeps its column if there is room.
	if gap := strings.TrimLeft(d.text[end:d.lineEnd(end)], " "); strings.HasPrefix(gap, "#") && d.lineEnd(start) >= end {
		end = d.lineEnd(end) - len(gap)
		value += strings.Repeat(" ", max(end-start-len(value), 1))
	}
	return d.replace(start, end, value)
}

func (d document) remove(names []string) string {
	trail := d.walk(names)
	if len(trail) < len(names) {
		return d.text
	}
	e := trail[len(trail)-1]
	start, end := d.start(e.first()), d.end(e.value())
	switch {
	case e.count() == 1 && len(trail) > 1:
		return d.replaceValue(trail[len(trail)-2], [2]string{"[]", "{}"}[e.width()-1])
	case e.count() == 1:
		return d.replace(start, end, "{}")
	case isFlow(e.parent) && e.index > 0:
		return d.replace(d.end(e.moved(-1).value()), end, "")
	case isFlow(e.parent) || e.width() == 2 && strings.Contains(d.text[d.lineStart(start):start], "-"):
		return d.replace(start, d.start(e.moved(1).first()), "") // the next entry moves up to where this one began
	}
	return d.replace(d.lineStart(start), min(d.lineEnd(end)+1, len(d.text)), "")
}

func (d document) raise(names []string) string {
	trail := d.walk(names)
	if len(trail) < len(names) || trail[len(trail)-1].index == 0 {
		return d.text
	}
	span := func(e entry) (start, end int) {
		if start, end = d.start(e.first()), d.end(e.value()); isFlow(e.parent) {
			return start, end
		}
		return d.lineStart(start), d.lineEnd(end)
	}
	e := trail[len(trail)-1]
	a, b := span(e.moved(-1))
	c, end := span(e)
	if b > c {
		return "" // overlapping spans: left for the check to refuse
	}
	return d.replace(a, end, d.text[c:end]+d.text[b:c]+d.text[a:b])
}
