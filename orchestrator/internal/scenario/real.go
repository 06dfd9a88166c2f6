package scenario

import (
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/topology"
)

// realKeys are those of `real:`, which says how an experiment goes when a paper is reproduced under the real clock.
var realKeys = schema.Keys{
	"set":   overridesSchema.Is("Dotted keys to change under the real clock only, such as a flow's tool."),
	"quick": overridesSchema.Is("Takes the place of quick, also for the runs in virtual time that are set beside."),
}

// settleBlocks takes the settings that the options pick from the blocks `quick:` and `real:`.
func (f *File) settleBlocks(r document.Reader, options Options) {
	block := r.Key("real").Only(realKeys.Names()...)
	quick, realQuick, realSet := readOverrides(r.Key("quick")), readOverrides(block.Key("quick")), readOverrides(block.Key("set"))
	if f.realQuick = options.RealForm && options.Quick && block.Key("quick").Present(); f.realQuick {
		f.settings = realQuick
	} else if options.Quick {
		f.settings = quick
	}
	if options.RealForm && !options.Twin {
		f.settings = append(f.settings, realSet...)
	}
}

// HasRealForm reports whether the file has a block `real:`.
func (f *File) HasRealForm() bool { return f.root.Get("real") != nil }

// checkFastWarmup refuses what would notice that the model's time is not the machine's.
func (r *Run) checkFastWarmup(key document.Reader) {
	switch {
	case !r.FastWarmup || r.Clock != Real:
	case r.Topology.RunsPrograms():
		key.Errorf("daemons and the nodes' commands need their warm-up in real time; remove it")
	case r.Topology.Medium == topology.TC:
		key.Errorf("the medium tc carries frames in real time only; remove one of the two")
	case r.Wait != nil:
		key.Errorf("a wait has no known end to hurry to; remove one of the two")
	}
}
