// Package yamledit changes single values in YAML text, and leaves every other
// byte alone: comments, blank lines and alignment, which a round trip through a
// YAML library would lose.
//
// A path is keys and list indices joined by dots. Each edit is checked by reading
// its result back, and refused if that is not exactly the change asked for.
package yamledit

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/edit/yamltext"
)

// Set gives the key at path a value, which is one line of YAML. It adds what is
// missing along the path; an index just past a list's end adds an item.
func Set(text, path, value string) (string, error) {
	parsed, err := parseValue(path, value)
	if err != nil {
		return "", err
	}
	return edit(text, path, func(d document, names []string) string { return d.set(names, value) },
		func(tree any, last string) any { return put(tree, last, parsed) })
}

// Insert is like [Set], except that an item already at path is kept, and moves down its list.
func Insert(text, path, value string) (string, error) {
	parsed, err := parseValue(path, value)
	if err != nil {
		return "", err
	}
	return edit(text, path, func(d document, names []string) string { return d.insert(names, value) },
		func(tree any, last string) any {
			if list, i, ok := item(tree, last); ok {
				return slices.Insert(list, i, parsed)
			}
			return put(tree, last, parsed)
		})
}

func parseValue(path, value string) (parsed any, err error) {
	if yamltext.Unmarshal(value, &parsed) != nil || strings.ContainsAny(value, "\r\n") {
		return nil, fmt.Errorf("%s: %q is not a value", path, value)
	}
	return parsed, nil
}

// Remove deletes the key or item at path, if it is there.
func Remove(text, path string) (string, error) {
	return edit(text, path, document.remove, func(tree any, last string) any {
		if list, i, ok := item(tree, last); ok {
			return slices.Delete(list, i, i+1)
		}
		if keys, ok := tree.(map[string]any); ok {
			delete(keys, last)
		}
		return tree
	})
}

// Raise swaps the item at path with the one before it.
func Raise(text, path string) (string, error) {
	return edit(text, path, document.raise, func(tree any, last string) any {
		if list, i, ok := item(tree, last); ok && i > 0 {
			list[i-1], list[i] = list[i], list[i-1]
		}
		return tree
	})
}

// Quote returns text as a YAML value. Numbers, words, and what is already a list,
// a set of keys or quoted stay as they are.
func Quote(text string) string {
	if text = strings.TrimSpace(text); text == "" || !strings.ContainsAny(text[:1], `[{"'`) && strings.ContainsAny(text, "#:,[]{}&*!|>@`\n") {
		return strconv.Quote(text)
	}
	return text
}

// edit changes the text by splice, and checks the result against the same change made to the
// parsed values by change. change receives the collection that holds the path's last name.
func edit(text, path string, splice func(document, []string) string, change func(parent any, last string) any) (string, error) {
	d, err := parse(text)
	var want, got any
	if err == nil {
		err = d.root.Decode(&want)
	}
	if err != nil {
		return "", errors.New("the YAML has an error, which must be fixed first")
	}
	names := strings.Split(path, ".")
	edited := splice(d, names)
	if edited == text {
		return text, nil
	}
	if yamltext.Unmarshal(edited, &got) != nil || !reflect.DeepEqual(got, apply(want, names, change)) {
		return "", fmt.Errorf("%s is written in a way that only you can edit, such as with an alias; change it in the YAML", path)
	}
	return edited, nil
}

func apply(tree any, names []string, change func(any, string) any) any {
	if len(names) == 1 {
		return change(tree, names[0])
	}
	var child any
	if list, i, ok := item(tree, names[0]); ok {
		child = list[i]
	} else if keys, ok := tree.(map[string]any); ok {
		child = keys[names[0]]
	}
	return put(tree, names[0], apply(child, names[1:], change))
}

// item returns tree as a list, and name as an index into it. ok is false if there is no such item.
func item(tree any, name string) (list []any, index int, ok bool) {
	list, _ = tree.([]any)
	index, err := strconv.Atoi(name)
	return list, index, err == nil && index >= 0 && index < len(list)
}

func put(tree any, name string, value any) any {
	if list, i, ok := item(tree, name); ok {
		list[i] = value
		return list
	} else if isIndex(name) {
		return append(list, value)
	}
	keys, ok := tree.(map[string]any)
	if !ok {
		keys = map[string]any{}
	}
	keys[name] = value
	return keys
}

func isIndex(name string) bool {
	_, err := strconv.Atoi(name)
	return err == nil
}
