package importer

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
	"golang.org/x/text/unicode/norm"

	"meshlab/orchestrator/internal/base/lazy"
)

// object is a JSON object that knows which of its fields have been used. Keys match whatever their case and separators.
type object struct {
	in     *input
	offset int
	// title is like "link 4".
	title  string
	fields []*field
	inner  []*object
}

type field struct {
	key, plain string
	value      gjson.Result
	used       bool
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

func plainKey(key string) string { return separators.Replace(strings.ToLower(key)) }

func (in *input) object(value gjson.Result) *object {
	o := &object{in: in, offset: value.Index}
	o.add(value)
	return o
}

func (o *object) add(value gjson.Result) {
	if value.IsObject() {
		for key, inner := range value.ForEach {
			o.fields = append(o.fields, &field{key: key.Str, plain: plainKey(key.Str), value: inner})
		}
	}
}

// objects yields the entries of a list or the values of an object, and afterwards names the fields that were not used.
func (in *input) objects(list gjson.Result, noun string) iter.Seq[*object] {
	if !list.IsArray() && !list.IsObject() {
		list = gjson.Result{}
	}
	return in.each(list.ForEach, noun)
}

func (in *input) each(entries iter.Seq2[gjson.Result, gjson.Result], noun string) iter.Seq[*object] {
	return func(yield func(*object) bool) {
		number, seen := 0, map[string]bool{}
		for key, value := range entries {
			o := in.object(value)
			number, in.entries = number+1, in.entries+1
			if o.title = fmt.Sprint(noun, " ", number); key.Type == gjson.String {
				o.fields = append(o.fields, &field{plain: "key", value: key, used: true})
			}
			if !value.IsObject() {
				o.skip("it is no JSON object")
			} else if key.Type != gjson.String && seen[value.Raw] {
				in.skipRepeat(o.line(), o.title)
				continue
			} else if !yield(o) {
				return
			}
			seen[value.Raw] = true
			o.nameUnused()
		}
	}
}

// entriesOf is objects for a file that has them in a list under a key, in a bare list, or one after another.
func (in *input) entriesOf(key, noun string) iter.Seq[*object] {
	var entries []gjson.Result
	for _, value := range in.json {
		if list := value.Get(key); list.IsArray() {
			value = list
		}
		if !value.IsArray() {
			entries = append(entries, value)
			continue
		}
		for _, entry := range value.ForEach {
			entries = append(entries, entry)
		}
	}
	return in.each(func(yield func(key, value gjson.Result) bool) {
		for _, entry := range entries {
			if !yield(gjson.Result{}, entry) {
				return
			}
		}
	}, noun)
}

// beside matches the keys that have no bearing on the radio network.
var beside = lazy.Regexp(`^(id|key|index|label|name|title|description|comment|notes?|owner|contact|e?mail|phone|url|image|icon|colou?r|style|group|size|` +
	`(first|last)seen|created|modified|.*changed|timestamp|.*time|clients.*|.*usage|loadavg|nproc|memory|traffic|processes|firmware|autoupdater|software|system|pages|` +
	`sitecode|domain(code)?|addresses|gateway6|.*text|umapoptions|(source|target)(addr|mac)|router(id|addr)|nodeid|properties|marker.*|stroke.*|fill.*)$`)

func (o *object) nameUnused() {
	for _, f := range o.fields {
		if !f.used && isSet(f.value) && !slices.Contains(o.in.unused, f.key) && !beside().MatchString(f.plain) {
			o.in.leaveOut(f.key)
		}
	}
	for _, inner := range o.inner {
		inner.nameUnused()
	}
}

func isSet(value gjson.Result) bool {
	return value.Type != gjson.Null && value.Raw != `""` && value.Raw != "{}" && value.Raw != "[]"
}

// ignore is for an entry that is left out whole, so that its fields need no naming.
func (o *object) ignore() { o.fields, o.inner = nil, nil }

func (o *object) line() int { return o.in.lineAt(o.offset) }

func (o *object) skip(format string, args ...any) {
	o.in.skip(o.line(), "%s: %s", o.title, fmt.Sprintf(format, args...))
	o.ignore()
}

// find returns the first of some keys that is set, or nil.
func (o *object) find(keys ...string) *field {
	for _, key := range keys {
		for _, f := range o.fields {
			if f.plain == key && isSet(f.value) {
				return f
			}
		}
	}
	return nil
}

// get returns the first of some keys that is set. All of them count as used.
func (o *object) get(keys ...string) gjson.Result {
	first := o.find(keys...)
	if first == nil {
		return gjson.Result{}
	}
	for _, f := range o.fields {
		f.used = f.used || slices.Contains(keys, f.plain)
	}
	return first.value
}

// merge takes the fields of inner objects for its own.
func (o *object) merge(keys ...string) *object {
	for _, key := range keys {
		if f := o.find(key); f != nil && f.value.IsObject() && !f.used {
			f.used = true
			o.add(f.value)
		}
	}
	return o
}

func (o *object) sub(key string) *object {
	inner := o.in.object(o.get(key))
	o.inner = append(o.inner, inner)
	return inner
}

func (o *object) word(keys ...string) string { return word(o.get(keys...)) }

// word returns a string, or a number as it is written. Anything else is empty.
func word(value gjson.Result) string {
	if value.Type == gjson.Number {
		return value.Raw
	}
	return norm.NFC.String(strings.TrimSpace(value.Str))
}

// figure reads a number that may be in quotes, or infinite.
func figure(text string) (float64, bool) {
	if strings.EqualFold(text, "infinite") {
		return math.Inf(1), true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !math.IsNaN(value)
}

// take reads the first of some keys. A value that parse refuses stays unused, and so is named.
func take[T any](o *object, parse func(string) (T, error), keys ...string) (value T, ok bool) {
	f := o.find(keys...)
	if f == nil {
		return value, false
	}
	parsed, err := parse(word(f.value))
	if err != nil {
		return value, false
	}
	f.used = true
	return parsed, true
}

func (o *object) number(keys ...string) (float64, bool) {
	return take(o, func(text string) (float64, error) {
		if value, ok := figure(text); ok {
			return value, nil
		}
		return 0, strconv.ErrSyntax
	}, keys...)
}

// flag reads a truth value. A field that holds none stays unused.
func (o *object) flag(keys ...string) (on, known bool) {
	for _, key := range keys {
		if f := o.find(key); f != nil {
			if on, known = truth(strings.Trim(f.value.Raw, `"`)); known {
				f.used = true
				return on, true
			}
		}
	}
	return false, false
}

func (o *object) is(keys ...string) (some bool) {
	for _, key := range keys {
		on, _ := o.flag(key)
		some = some || on
	}
	return some
}

// isDown reports whether a node or a link is listed although it has gone.
func (o *object) isDown() bool {
	if up, known := o.flag("isonline", "online", "up", "active"); known {
		return !up
	}
	up, known := take(o, func(text string) (bool, error) {
		if up, known := isUp(text); known {
			return up, nil
		}
		return false, strconv.ErrSyntax
	}, "status", "state")
	return known && !up
}

// place reads degrees from the object or its location.
func (o *object) place() *place {
	o.merge("location", "position", "geo", "coordinates")
	latitude, hasLatitude := o.number("latitude", "lat")
	longitude, hasLongitude := o.number("longitude", "lng", "lon", "long")
	if !hasLatitude || !hasLongitude {
		return nil
	}
	return newPlace(latitude, longitude)
}
