package mesh

import "time"

// Definition makes a protocol available under the name that topologies use.
type Definition struct {
	Name string
	// Radios is the least number that a node must have.
	Radios int
	// RadiosOnly says that the protocol makes no use of cables.
	RadiosOnly bool
	// Defaults returns a new Config with every parameter at its default.
	Defaults func() Config
}

// Config holds a protocol's parameters and starts instances with them.
type Config interface {
	// Params lists the keys that may stand beside `protocol` in a topology.
	Params() []Param
	// Check says why the parameters cannot work, or returns nil.
	Check() error
	// Start runs when a node boots, and again with a new Node after each
	// failure. Nodes may share one Config, so Start must not change it.
	Start(node Node) Protocol
}

// ParamType lists the types that a parameter may have.
type ParamType interface {
	bool | int | float64 | string | time.Duration | Rate | Channel | []Channel
}

// Param binds a key in a topology to a field of a Config.
type Param struct {
	key   string
	field any
}

// Bind returns the Param that stores key's value in field.
func Bind[T ParamType](key string, field *T) Param { return Param{key, field} }

// Key returns the parameter's spelling in a topology.
func (p Param) Key() string { return p.key }

// Field returns the pointer that was given to Bind.
func (p Param) Field() any { return p.field }
