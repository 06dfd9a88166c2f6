package importer

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/air/mobility"
	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario"
)

// The movement files of ns-2 and BonnMotion, which a topology refers to, and the activity file that SUMO writes beside them.

type movements struct {
	reference string
	file      mobility.File
	// activity is by node, and nil if no file has it.
	activity map[int]mobility.Stay
}

func isNS2(in *input) bool { return isText(in) && mobility.IsNS2(in.text) }

func isBonnMotion(in *input) bool {
	return isText(in) && !in.hasColumns && mobility.IsBonnMotion(in.text)
}

func (n *network) readMovements() error {
	file, err := mobility.Parse(n.text)
	if bad, ok := errors.AsType[mobility.LineError](err); ok {
		return n.errorAt(bad.Line, "%s", bad.Message)
	} else if err != nil {
		return n.errorAt(0, "%v", err)
	}
	if n.movements != nil {
		return n.errorAt(0, "import one movement file at a time")
	}
	n.movements, n.entries = &movements{reference: n.file.Reference, file: file}, maxRows // Parse has judged how many may be bad
	for _, bad := range file.Skipped {
		n.skip(bad.Line, "%s", bad.Message)
	}
	if !slices.ContainsFunc(slices.Collect(maps.Values(file.Tracks)), func(t mobility.Track) bool { return len(t) > 1 }) && !isNS2(n.input) {
		n.note("warning: nothing moves in it. If it is a table, name its columns with --columns.")
	}
	if file.HasHeights {
		n.leaveOut("heights")
	}
	n.note("Read the movements of %s. The topology refers to the file, so keep the two together.", phrase.Count(len(file.Tracks), "node"))
	if activityLine().MatchString(n.text) {
		return n.readActivity()
	}
	return nil
}

var (
	activityLine = lazy.Regexp(`\$ns_\s+at\s+(\S+)\s+"\s*\$g\((\d{1,9})\)\s+(start|stop)\s*"`)
	configLine   = lazy.Regexp(`(?m)^set opt\(nn\) `)
)

func isActivity(in *input) bool {
	return isText(in) && !isNS2(in) && (activityLine().MatchString(in.text) || configLine().MatchString(in.text))
}

func (n *network) readActivity() error {
	n.afterNodes(func() error {
		if n.movements == nil {
			return n.errorAt(0, "it has no positions; import it together with the mobility file")
		}
		for line, text := range n.rows() {
			if strings.Contains(text, "$g(") && text[0] != '#' {
				n.readActivityLine(line, text)
			}
		}
		return nil
	})
	return nil
}

func (n *network) readActivityLine(line int, text string) {
	n.entries++
	match := append(activityLine().FindStringSubmatch(text), "", "", "", "")
	at, ok := figure(match[1])
	number, _ := strconv.Atoi(match[2])
	if !ok || at < 0 || at > scenario.LongestRun.Seconds() || n.movements.file.Tracks[number] == nil {
		n.skip(line, `expected $ns_ at TIME "$g(N) start" or stop, for a node of the mobility file`)
		return
	}
	if n.movements.activity == nil {
		n.movements.activity = map[int]mobility.Stay{}
	}
	stay := n.movements.activity[number]
	if match[3] == "start" {
		stay.From = inSeconds(at)
	} else {
		stay.Until = inSeconds(at)
	}
	n.movements.activity[number] = stay
}

func (n *network) settleMovements() error {
	if n.nodes != nil {
		return n.errorAt(0, "a movement file brings its own nodes; import it alone")
	}
	stays := n.movements.activity
	if stays == nil && n.movements.file.Stays != nil {
		stays = n.movements.file.Stays
		n.note("The file has a line for each node at each step, as from SUMO. Took a vehicle to enter with its first line and to leave after its last.")
	}
	for _, number := range slices.Sorted(maps.Keys(stays)) {
		n.stay(&node{name: "n" + strconv.Itoa(number)}, stays[number])
	}
	n.noteTallies()
	n.useNS2Ranges()
	n.settleRadios()
	return n.settleEvents()
}
