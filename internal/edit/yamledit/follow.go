package yamledit

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Follow edits text, whose parsed value is before, so that its value becomes after. The two
// are compared as JSON. They may hold defaults that the text does not spell out; such a key
// is written only if its value changes.
func Follow(text string, before, after any) (string, error) {
	from, errFrom := asTree(before)
	to, errTo := asTree(after)
	if err := errors.Join(errFrom, errTo); err != nil {
		return "", err
	}
	return follow(text, "", from, to)
}

func asTree(v any) (tree any, err error) {
	data, err := json.Marshal(v)
	if err != nil {
		return nil, err
	}
	return tree, json.Unmarshal(data, &tree)
}

func follow(text, path string, from, to any) (_ string, err error) {
	old, now := children(from), children(to)
	_, isList := to.([]any)
	switch {
	case reflect.DeepEqual(from, to):
		return text, nil
	case to == nil:
		return Remove(text, path)
	case old == nil || now == nil || isList && len(old) != len(now):
		return Set(text, path, flow(to))
	}
	all := maps.Clone(old)
	maps.Copy(all, now)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		text, err = follow(text, strings.TrimPrefix(path+"."+name, "."), old[name], now[name])
		if err != nil {
			return "", err
		}
	}
	return text, nil
}

// children returns the entries of a mapping, or of a list of mappings, by name or index. Any other
// value has none and is replaced whole, because the text may write it in a short form.
func children(tree any) map[string]any {
	keys, _ := tree.(map[string]any)
	list, _ := tree.([]any)
	if len(list) == 0 || children(list[0]) == nil {
		return keys
	}
	items := map[string]any{}
	for i, item := range list {
		items[strconv.Itoa(i)] = item
	}
	return items
}

// flow writes a value on one line.
func flow(tree any) string {
	switch v := tree.(type) {
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case []any:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = flow(item)
		}
		return fmt.Sprintf("[%s]", strings.Join(items, ", "))
	}
	text, _ := json.Marshal(tree) // it came from JSON
	return string(text)
}
