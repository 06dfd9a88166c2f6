// Package importer turns the files of other tools into topologies. It takes
// only names, places and link qualities from them, so that no owner's contact
// details are carried along. It opens no files, and does not read topologies.
//
// A format's reader tells a network what the file says, in no format's terms.
// The network then settles what depends on all the files, and writes itself.
package importer

import (
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/units"
)

// File is one input.
type File struct {
	Path string
	// Reference is the way to it from the topology's folder.
	Reference string
	Data      []byte
}

// Options settle what the files leave open. Each may be empty.
type Options struct {
	// Format is one of FormatNames, and Radio one of Standards.
	Format, Radio string
	// Coordinates is Metres or Degrees, and Decimal is Point or Comma.
	Coordinates, Decimal string
	// Columns are the titles of a table's columns.
	Columns []string
	// InterferenceRange is a distance with its unit.
	InterferenceRange string
}

// The words of Options.
const (
	Metres  = "metres"
	Degrees = "degrees"
	Point   = "point"
	Comma   = "comma"
)

// Import returns a topology's text, and notes on what was assumed and left out.
// The files describe one network together, such as its nodes and its links.
func Import(files []File, options Options) (topology []byte, notes []string, err error) {
	n := newNetwork(options)
	if n.near, err = options.near(); err != nil {
		return nil, nil, document.Problems{{Place: document.Place{File: "--interference-range"}, Message: err.Error()}}
	}
	for _, file := range files {
		if err := n.open(file); err != nil {
			return nil, nil, err
		}
		if err := n.read(); err != nil {
			return nil, nil, err
		}
	}
	for _, step := range n.deferred {
		n.input = step.input
		if err := step.read(); err != nil {
			return nil, nil, err
		}
	}
	for _, n.input = range n.inputs {
		if err := n.close(); err != nil {
			return nil, nil, err
		}
	}
	if err := n.settle(); err != nil {
		return nil, nil, err
	}
	return n.write(), n.notes, nil
}

func (o Options) near() (propagation.Metres, error) {
	const usual = 100 // about where a router under the default model stops being sensed
	if o.InterferenceRange == "" {
		return usual, nil
	}
	if zero, err := units.Coordinate(o.InterferenceRange); err == nil && zero == 0 {
		return 0, nil
	}
	return units.Distance(o.InterferenceRange)
}

// Listed is how many names or lines a note gives.
const Listed = 40
