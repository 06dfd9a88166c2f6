// Package survey finds out what a mesh can carry, where it is fragile, and what a change or other channels would
// gain. It makes up plain experiments, carries them out in virtual time, and reads their rows. It does not know how
// its findings are printed.
package survey

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Subject is a topology with the file that it was read from.
type Subject struct {
	Path     string
	File     *scenario.File
	Topology *topology.Topology
}

// Open reads a topology. Its random layout and gateways are those of seed 1, since the figures are about single nodes.
// It returns nil if log has errors.
func Open(path string, settings []string, log *document.Log) *Subject {
	file := scenario.Open(document.Disk, path, scenario.Options{Settings: settings}, log)
	if file == nil {
		return nil
	}
	if file.IsExperiment() {
		log.Errorf(document.Place{File: path}, "this is an experiment, and a survey needs none; name its topology")
		return nil
	}
	if t := file.Topology(1, log); log.Err() == nil {
		return &Subject{path, file, t}
	}
	return nil
}

// Request says what to survey.
type Request struct {
	*Subject
	// Before is nil unless the subject is a change of it.
	Before *Subject
	// Out is the folder to write. Empty chooses one.
	Out string
	// Seeds counts from 1.
	Seeds int
	// Channels are those that a plan may use. Nil stands for the usual ones.
	Channels Channels
	// Jobs is how many runs go at once. Zero leaves that to the machine.
	Jobs int
	// Say tells the user of the progress.
	Say func(format string, args ...any)
}

// Survey is what has been found.
type Survey struct {
	Request
	now *figures
	// before is nil unless there is a change.
	before *figures
	plan   *channelPlan
}

// DefaultSeeds are enough for an interval that tells a gain of a few percent from none.
const DefaultSeeds = 5

func refuse(format string, args ...any) error { return campaign.Refusal(fmt.Sprintf(format, args...)) }

// CarryOut measures, and writes the folder.
func (r Request) CarryOut(ctx context.Context) (*Survey, error) {
	const mostSeeds = 1000
	switch {
	case r.Jobs < 0:
		return nil, refuse("--jobs must be 1 or more")
	case r.Seeds < 1 || r.Seeds > mostSeeds:
		return nil, refuse("--seeds must be from 1 to %d", mostSeeds)
	case r.Topology.Gateways() == nil:
		return nil, refuse("%s has no gateway, and a survey measures the way to %s; give a node gateway: true, or try one with --set nodes.%s.gateway=true",
			r.Path, topology.InternetName, r.Topology.Nodes[0].Name)
	}
	r.Out = cmp.Or(r.Out, campaign.Below("out", r.Topology.Name+"-survey"))
	s := &Survey{Request: r}
	if err := s.claimFolder(); err != nil {
		return nil, err
	}
	campaign.PrepareHeap()
	c := crew{ctx, cmp.Or(r.Jobs, runtime.GOMAXPROCS(0)), r.Say}
	seeds := make([]random.Seed, r.Seeds)
	for i := range seeds {
		seeds[i] = random.Seed(i + 1)
	}
	var err error
	if r.Before != nil {
		r.Say("%s: measuring before the change", r.Before.Topology.Name)
		if s.before, err = c.measure(r.Before.Topology, seeds, alone, downloads, uploads); err != nil {
			return nil, err
		}
	}
	r.Say("%s: measuring each node alone, and all at once", r.Topology.Name)
	if s.now, err = c.measure(r.Topology, seeds, alone, downloads, uploads); err != nil {
		return nil, err
	}
	r.Say("%s: trying other channels", r.Topology.Name)
	if s.plan, err = s.planChannels(c, seeds); err != nil {
		return nil, err
	}
	return s, s.write()
}
