// Package schema is the vocabulary in which a block of a file declares its keys. The block's reader takes from
// the declaration which keys are allowed, and editors get it as JSON Schema. The package knows no key itself.
package schema

import (
	"encoding/json"
	"maps"
	"slices"
)

// Schema is the part of draft 7 that is needed.
type Schema struct {
	Dialect     string         `json:"$schema,omitempty"`
	Title       string         `json:"title,omitempty"`
	Description string         `json:"description,omitempty"`
	Ref         string         `json:"$ref,omitempty"`
	Types       []string       `json:"type,omitempty"`
	Enum        []string       `json:"enum,omitempty"`
	Pattern     string         `json:"pattern,omitempty"`
	Examples    []string       `json:"examples,omitempty"`
	Items       *Schema        `json:"items,omitempty"`
	Required    []string       `json:"required,omitempty"`
	Properties  Keys           `json:"properties,omitempty"`
	Patterned   Keys           `json:"patternProperties,omitempty"`
	Others      json.Marshaler `json:"additionalProperties,omitempty"`
	AnyOf       []*Schema      `json:"anyOf,omitempty"`
	Definitions Keys           `json:"definitions,omitempty"`
}

// Keys declares a block's keys, each with the form of its value.
type Keys map[string]*Schema

// Names returns the keys in alphabetical order.
func (k Keys) Names() []string {
	names := slices.AppendSeq(make([]string, 0, len(k)), maps.Keys(k))
	slices.Sort(names)
	return names
}

// With returns a union. Later declarations of a key win.
func (k Keys) With(others ...Keys) Keys {
	all := maps.Clone(k)
	for _, other := range others {
		maps.Copy(all, other)
	}
	return all
}

func of(types ...string) *Schema { return &Schema{Types: types} }

// Is returns a copy with a description.
func (s *Schema) Is(description string) *Schema {
	if s.Ref != "" { // draft 7 ignores what stands beside a reference
		s = Either(s)
	}
	described := *s
	described.Description = description
	return &described
}

// The forms of single values.
var (
	Anything = &Schema{}
	Text     = of("string")
	// Remark is a text that may be left empty.
	Remark = of("string", "null")
	// Name allows for YAML's reading of names such as 1 and no.
	Name    = of("string", "number", "boolean", "null")
	Number  = of("number")
	Integer = of("integer")
	Boolean = Either(of("boolean"), Words("yes", "no", "on", "off"))
	Metres  = Either(Number, Quantity("40m"))
	Share   = Either(Number, Quantity("70%"))
	Size    = Either(Integer, Quantity("12kB"))
	Span    = Quantity("10s", "5ms", "2m")
	Rate    = Quantity("6Mbps", "500kbps")
	Decibel = Quantity("10dB")
	Power   = Quantity("16dBm", "100mW")
	Point   = List(Metres)
)

// Quantity is a number with a unit.
func Quantity(examples ...string) *Schema {
	return &Schema{Types: []string{"string"}, Pattern: `^[-+−]?[0-9.].*[^0-9.]$`, Examples: examples}
}

// Words is one of some words.
func Words[T ~string](choices ...T) *Schema {
	s := &Schema{}
	for _, choice := range choices {
		s.Enum = append(s.Enum, string(choice))
	}
	return s
}

// Either is any of some forms.
func Either(choices ...*Schema) *Schema { return &Schema{AnyOf: choices} }

// Ref is one of a File's definitions.
func Ref(definition string) *Schema { return &Schema{Ref: "#/definitions/" + definition} }

// List is a list of items.
func List(item *Schema) *Schema { return &Schema{Types: []string{"array", "null"}, Items: item} }

// OneOrMore is a list, or a single item.
func OneOrMore(item *Schema) *Schema { return Either(item, List(item)) }

// Object is a mapping with no keys but the given ones.
func Object(properties Keys, required ...string) *Schema {
	return &Schema{Types: []string{"object", "null"}, Properties: properties, Required: required, Others: json.RawMessage("false")}
}

// Named is a mapping whose keys the user chooses.
func Named(value *Schema) *Schema {
	return &Schema{Types: []string{"object", "null"}, Patterned: Keys{"": value}}
}

// File makes an Object the schema of a whole file.
func File(title string, root *Schema, definitions Keys) *Schema {
	root.Dialect, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", title, definitions
	root.Patterned = Keys{"^x-": Anything.Is("Holds anchors, and is otherwise ignored.")}
	return root
}
