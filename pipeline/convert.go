package pipeline

// The public types are defined in this package, and not as aliases, so that internal ones can change without
// breaking a promise and apidiff can see inside them. Each exported function converts its arguments and results.

// each converts a list, and keeps nil as nil.
func each[From, To any](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	out := make([]To, len(list))
	for i, item := range list {
		out[i] = convert(item)
	}
	return out
}

// retyped converts a list of names.
func retyped[To, From ~string](names []From) []To {
	return each(names, func(name From) To { return To(name) })
}
