// Package choices lists the names that a user can choose from, and suggests one for a misspelling.
package choices

import (
	"fmt"
	"strings"
)

// Suggest names the choice that was probably meant, if any, and lists them all.
func Suggest[S ~string](found string, choices []S) string {
	found = strings.ToLower(found)
	names := make([]string, len(choices))
	best, least := "", 2+len(found)/4
	for i, choice := range choices {
		names[i] = string(choice)
		if d := edits(found, names[i]); d < least && d < len(found) {
			best, least = names[i], d
		}
	}
	if best == "" {
		return "choose from " + strings.Join(names, ", ")
	}
	return fmt.Sprintf("did you mean `%s`? Choose from %s", best, strings.Join(names, ", "))
}

// edits counts the insertions, deletions, changes and swaps of neighbours that
// turn a into b.
func edits(a, b string) int {
	if len(a) > 2*len(b)+8 {
		return len(a)
	}
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
