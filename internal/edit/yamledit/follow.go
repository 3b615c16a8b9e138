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

// Follow makes in the text the changes that lead from before, which is what the
// text means, to after. Both are compared as JSON. They may have keys that the text
// leaves to their defaults, and those are written only if they change.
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

// children returns the parts of a set of keys, or of a list of those, by name. Any
// other value changes as a whole, because the text may not spell it out as a list.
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
