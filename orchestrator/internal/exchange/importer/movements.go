package importer

import (
	"errors"
	"regexp"

	"meshlab/orchestrator/internal/air/mobility"
)

type movements struct{ reference string }

func isNS2(in *input) bool {
	return isText(in) && (mobility.IsNS2(in.text) || bonnMotion.MatchString(in.text))
}

var bonnMotion = regexp.MustCompile(`^(#.*\n)*\d[\d.]*( -?\d[\d.E-]*){2}`)

func (n *network) readMovements() error {
	_, err := mobility.Parse(n.text)
	if bad, ok := errors.AsType[mobility.LineError](err); ok {
		return n.errorAt(bad.Line, "%s", bad.Message)
	} else if err != nil {
		return n.errorAt(0, "%v", err)
	}
	if n.movements != nil {
		return n.errorAt(0, "import one movement file at a time")
	}
	n.movements = &movements{n.file.Reference}
	return nil
}

func (n *network) settleMovements() error {
	if n.nodes != nil {
		return n.errorAt(0, "a movement file brings its own nodes; import it alone")
	}
	n.propagation = "model: range, range: 250m, interference_range: 550m"
	n.note("The topology refers to the file, so keep the two together.")
	n.note("Assumed ns-2's usual ranges: 250 m to receive, and 550 m to interfere.")
	return nil
}
