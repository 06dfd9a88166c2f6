//go:build linux

package guest

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// fields is a file under /proc whose lines have the form "name: value".
type fields string

func readFields(format string, args ...any) fields {
	text, _ := os.ReadFile(fmt.Sprintf(format, args...))
	return "\n" + fields(text)
}

// words returns those of a field's value.
func (f fields) words(name string) []string {
	_, rest, _ := strings.Cut(string(f), "\n"+name+":")
	value, _, _ := strings.Cut(rest, "\n")
	return strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(" \t(),", r) })
}

// integer returns the last number of a field, or 0.
func (f fields) integer(name string, base int) (value uint64) {
	if words := f.words(name); len(words) > 0 {
		value, _ = strconv.ParseUint(words[len(words)-1], base, 64)
	}
	return value
}

func (t *thread) status() fields { return readFields("/proc/%d/task/%d/status", t.process.id, t.id) }

// state takes a thread's status. It returns the letter that ps shows, or 0 if the thread is gone.
func (f fields) state() byte {
	if words := f.words("State"); len(words) > 0 {
		return words[0][0]
	}
	return 0
}

func (f fields) lives() bool { return f.state() != 0 && f.state() != 'Z' }

func (p *process) group() innerID {
	return innerID(readFields("/proc/%d/status", p.id).integer("NSpgid", 10))
}
