package figure

import (
	"slices"
	"strings"

	"meshlab/orchestrator/internal/report/figure/sheet"
)

// wrap breaks a text into lines of a width: after a space or a hyphen if it can, and else anywhere. The last of the
// most lines that it may have is shortened.
func wrap(text string, size, width float64, most int) (lines []string) {
	for rest := []rune(strings.TrimSpace(text)); len(rest) > 0; {
		n := fitting(rest, size, width)
		if n < len(rest) && len(lines)+1 == most {
			return append(lines, shorten(string(rest), size, width))
		}
		for i := n; n < len(rest) && i > 0; i-- {
			if rest[i] == ' ' || rest[i-1] == '-' && i > 1 {
				n = i
				break
			}
		}
		lines, rest = append(lines, strings.TrimSpace(string(rest[:n]))), []rune(strings.TrimSpace(string(rest[n:])))
	}
	return lines
}

// fitting returns how many letters fit into a width, and at least one.
func fitting(letters []rune, size, width float64) int {
	for i, letter := range letters {
		if width -= sheet.Width(string(letter), size); width < -1e-6 {
			return max(1, i)
		}
	}
	return len(letters)
}

// shorten leaves out the middle, since names that are alike tend to differ at their ends.
func shorten(text string, size, width float64) string {
	letters := []rune(text)
	if fitting(letters, size, width) == len(letters) {
		return text
	}
	half, backward := (width-sheet.Width("…", size))/2, slices.Clone(letters)
	slices.Reverse(backward)
	return string(letters[:fitting(letters, size, half)]) + "…" + string(letters[len(letters)-fitting(backward, size, half):])
}

func widest(lines []string, size float64) (width float64) {
	for _, line := range lines {
		width = max(width, sheet.Width(line, size))
	}
	return width
}
