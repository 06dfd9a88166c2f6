package document

import (
	"fmt"
	"slices"
)

// Reader is a value that is being interpreted. A Reader for a key that is
// absent reads as nothing, and places its problems at the enclosing mapping.
type Reader struct {
	*Value
	log     *Log
	context string
	key     string
	absent  bool
}

// NewReader starts at the root of a document.
func NewReader(root *Value, log *Log) Reader { return Reader{Value: root, log: log} }

// Present reports whether the key was written.
func (r Reader) Present() bool { return !r.absent }

// In names what the value describes, for the problems found in it.
func (r Reader) In(format string, args ...any) Reader {
	r.context, r.key = fmt.Sprintf(format, args...), ""
	return r
}

// At returns a reader for a single value that the program has made up, placed
// where the file gave cause for it.
func (r Reader) At(place Place, text string) Reader {
	return r.child("", &Value{Kind: Scalar, Text: text, Place: place})
}

// Errorf records an error at the value.
func (r Reader) Errorf(format string, args ...any) { r.log.add(&r.log.errors, r.problem(format, args)) }

// Warnf records a warning at the value.
func (r Reader) Warnf(format string, args ...any) {
	r.log.add(&r.log.warnings, r.problem(format, args))
}

func (r Reader) problem(format string, args []any) Problem {
	message := fmt.Sprintf(format, args...)
	if r.key != "" && !r.absent {
		message = r.key + ": " + message
	}
	return Problem{r.Place, r.context, message}
}

func (r Reader) child(key string, v *Value) Reader {
	return Reader{Value: v, log: r.log, context: r.context, key: key}
}

func (r Reader) is(kind Kind) bool {
	if r.Kind != kind && (r.Kind != Empty || kind == Scalar) && !r.absent {
		r.Errorf("expected %v, found %v", kind, r.Kind)
	}
	return r.Kind == kind
}

// Key returns the reader for one key of a mapping.
func (r Reader) Key(key string) Reader {
	if v := r.Get(key); v != nil {
		return r.child(key, v)
	}
	if r.log.nothing == nil || r.log.nothing.Place != r.Place {
		r.log.nothing = &Value{Place: r.Place}
	}
	missing := r.child(key, r.log.nothing)
	missing.absent = true
	return missing
}

// Need is Key for a key that must be present. The example shows how to write it.
func (r Reader) Need(key, example string) Reader {
	child := r.Key(key)
	if child.absent && (r.Kind == Mapping || r.Kind == Empty) && !r.misspells(key) {
		child.Errorf("%q is missing (for example %s: %s)", key, key, example)
	}
	return child
}

// misspells reports whether Only has already suggested key for an unknown one.
func (r Reader) misspells(key string) bool {
	return slices.ContainsFunc(r.Fields, func(f Field) bool {
		return r.log.seen[Problem{Place: f.Place, Message: unknownKey(f.Key, []string{key})}]
	})
}

func unknownKey(key string, known []string) string {
	if key != "" && key[0] >= '0' && key[0] <= '9' {
		return fmt.Sprintf("unknown key %q (inside braces a comma ends a value; write decimals with a point)", key)
	}
	return fmt.Sprintf("unknown key %q %s", key, Suggest(key, known))
}

// Only checks that the value is a mapping with no keys but the given ones.
func (r Reader) Only(keys ...string) Reader {
	if r.log.Allowed != nil && r.Kind == Mapping {
		r.log.Allowed[r.Place] = append(r.log.Allowed[r.Place], keys...)
	}
	if !r.is(Mapping) {
		return r
	}
	for _, f := range r.Fields {
		if !slices.Contains(keys, f.Key) {
			r.At(f.Place, f.Key).Errorf("%s", unknownKey(f.Key, keys))
		}
	}
	return r
}

// Entry is a key of a mapping, with its value.
type Entry struct{ Name, Value Reader }

// Entries returns a mapping's entries in the order of the file.
func (r Reader) Entries() []Entry {
	if !r.is(Mapping) {
		return nil
	}
	entries := make([]Entry, len(r.Fields))
	for i, f := range r.Fields {
		entries[i] = Entry{r.At(f.Place, f.Key), r.child(f.Key, f.Value)}
	}
	return entries
}

// List returns a list's items.
func (r Reader) List() []Reader {
	if !r.is(List) {
		return nil
	}
	items := make([]Reader, len(r.Items))
	for i, item := range r.Items {
		items[i] = r.child(r.key, item)
	}
	return items
}

// OneOrMore is List, with a single value standing for a list of one.
func (r Reader) OneOrMore() []Reader {
	if r.Kind == Scalar {
		return []Reader{r}
	}
	return r.List()
}

// Parser turns a scalar's text into a value, or says how to write it.
type Parser[T any] func(text string) (T, error)

// Read stores the parsed value and returns true. If the key is absent or its
// value is bad, into keeps its default.
func Read[T any](r Reader, parse Parser[T], into *T) bool {
	if r.Kind == Empty && r.Text != "" { // "null" is a good name for a node
		r.Value = &Value{Kind: Scalar, Text: r.Text, Place: r.Place}
	}
	if !r.is(Scalar) {
		return false
	}
	value, err := parse(r.Text)
	if err != nil {
		r.Errorf("%v", err)
		return false
	}
	*into = value
	return true
}

// ReadAll returns the good items of a list, or of a single value.
func ReadAll[T any](r Reader, parse Parser[T]) []T {
	var values []T
	for _, item := range r.OneOrMore() {
		var value T
		if Read(item, parse, &value) {
			values = append(values, value)
		}
	}
	return values
}

// RefuseUnused reports the keys among all that the chosen kind does not use. A
// sweep over kinds may leave the others' keys in place.
func RefuseUnused(r, kind Reader, all, used []string, what string) {
	for _, key := range all {
		if value := r.Key(key); value.Present() && !kind.Overrides && !slices.Contains(used, key) {
			value.Errorf("%s does not use it; remove it", what)
		}
	}
}
