// Package phrase spells counts, lists and shares for people to read. It knows nothing of meshlab.
package phrase

import (
	"fmt"
	"strings"
)

// Count returns a number with its noun.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Some lists up to so many words, and counts the rest.
func Some(words []string, most int) string {
	if len(words) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	}
	return strings.Join(words, ", ")
}

// Percent rounds a share to a whole one.
func Percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
