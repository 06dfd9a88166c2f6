package importer

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
)

var xmlStart = lazy.Regexp(`^<[?!\pL]`)

// element is one of XML, without its text. A nil one has no children and no attributes.
type element struct {
	name       string
	line       int
	attributes []xml.Attr
	children   []*element
}

// parseXML expands no entity but XML's own five, and fetches nothing.
func (in *input) parseXML() error {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimRight(in.text, " \t\n")))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is decoded already
	open, elements := []*element{{}}, 0
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return in.errorAt(bad.Line, "not valid XML: %s", bad.Msg)
		} else if errors.Is(err, io.EOF) && open[0].children != nil {
			in.xml = open[0].children[0]
			return nil
		} else if err != nil {
			return in.errorAt(line, "not valid XML: %v", err)
		}
		switch token := token.(type) {
		case xml.Directive:
			if bytes.Contains(token, []byte("ENTITY")) {
				return in.errorAt(line, "it declares entities, which meshlab does not expand; write them out")
			}
		case xml.StartElement:
			e, parent := &element{name: token.Name.Local, line: line, attributes: token.Attr}, open[len(open)-1]
			if parent.children, open = append(parent.children, e), append(open, e); len(open) > maxDepth+1 {
				return in.errorAt(line, "it is nested more than %d levels deep", maxDepth)
			}
			if elements++; elements > maxRows {
				return in.errorAt(0, "it has more than %d objects", maxRows)
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		}
	}
}

// all returns the elements at the end of a path of names.
func (e *element) all(path ...string) (found []*element) {
	if e == nil {
		return nil
	} else if len(path) == 0 {
		return []*element{e}
	}
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

func (e *element) first(path ...string) *element { return append(e.all(path...), nil)[0] }

// text returns the attribute with one of some names.
func (e *element) text(names ...string) string {
	if e != nil {
		for _, a := range e.attributes {
			if slices.Contains(names, a.Name.Local) {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

func (e *element) number(names ...string) (float64, bool) {
	value, ok := figure(e.text(names...))
	return value, ok && !math.IsInf(value, 0)
}
