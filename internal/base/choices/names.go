package choices

import "slices"

// Names returns the name of each entry of a table, in order.
func Names[T, N any](table []T, name func(T) N) []N {
	names := make([]N, len(table))
	for i, entry := range table {
		names[i] = name(entry)
	}
	return names
}

// Strings returns typed names as plain text.
func Strings[S ~string](names []S) []string {
	return Names(names, func(name S) string { return string(name) })
}

// WithReversed returns the names of palettes, followed by each name with the suffix "_r".
func WithReversed(palettes []string) []string {
	return slices.Concat(palettes, Names(palettes, func(name string) string { return name + "_r" }))
}
