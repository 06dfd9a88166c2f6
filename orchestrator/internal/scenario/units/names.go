package units

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"meshlab/orchestrator/internal/scenario/document"
)

// Names go into paths, host files, CSV and shell commands, so they are kept to
// what is harmless in all of these.
var (
	namePattern = regexp.MustCompile(`^[\pL\pN][\pL\pN\pM_.-]*$`)
	notInNames  = regexp.MustCompile(`[^\pL\pN\pM_.-]+`)
)

const maxNameLength = 63 // bytes; the limit of a host name

// Name reads the name of a node, a lab or a plot.
func Name(text string) (string, error) {
	switch {
	case !namePattern.MatchString(text):
		return "", fmt.Errorf(`%q is not a usable name (start with a letter or digit; go on with those, "-", "_" or ".")`, text)
	case len(text) > maxNameLength:
		return "", fmt.Errorf("%q is too long for a name (use at most %d bytes)", text, maxNameLength)
	}
	return text, nil
}

// Hyphenate puts a hyphen for each run of signs that a name cannot have.
func Hyphenate(text string) string { return notInNames.ReplaceAllString(text, "-") }

// NameAfter returns the name of what a file describes, for a file that gives none.
func NameAfter(path string) string {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	name, err := Name(strings.Trim(Hyphenate(stem), "-_."))
	if err != nil {
		return "mesh"
	}
	return name
}

// Windows keeps these names for devices, with any ending.
var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|(?:com|lpt)[0-9¹²³])(\.|$)`)

// FileName returns a Name as a file or folder can have it on every system. Windows also drops a dot at the end.
func FileName(name string) string {
	if name = deviceName.ReplaceAllString(name, "${1}_${2}"); strings.HasSuffix(name, ".") {
		return name + "_"
	}
	return name
}

// ReadRemark reads a text for people, which may be left empty.
func ReadRemark(r document.Reader) (text string) {
	if r.Kind != document.Empty {
		document.Read(r, Text, &text)
	}
	return text
}
