package survey

import (
	"math"
	"path/filepath"
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// Channels are those that a plan may use.
type Channels []mesh.Channel

// ParseChannels reads their numbers.
func ParseChannels(numbers []string) (channels Channels, err error) {
	for _, number := range numbers {
		channel, err := units.Channel(number)
		if err != nil {
			return nil, err
		}
		channels = append(channels, channel)
	}
	return channels, nil
}

// usualChannels do not overlap at 20 MHz. Those that lie far apart come first.
var usualChannels = Channels{1, 6, 11, 36, 44, 52, 60, 100, 108, 40, 48, 56, 64, 104, 112}

// channelPlan is a suggestion. Without tunings it is to stay as it is, and refusal says why.
type channelPlan struct {
	tunings []scenario.Tuning
	refusal string
	text    []byte
	// The figures are those of the mesh under the plan.
	*figures
}

func (s *Survey) allowedChannels() Channels {
	if s.Channels != nil {
		return s.Channels
	}
	allowed := slices.Clone(usualChannels)
	for _, node := range s.Topology.Nodes {
		for _, channel := range node.Channels {
			if !slices.Contains(allowed, channel) {
				allowed = append(allowed, channel)
			}
		}
	}
	return allowed
}

// planChannels chooses among the present channels and its drafts under a seed of its own. Were it one of those that
// then measure the gain, luck would count as a gain.
func (s *Survey) planChannels(c crew, seeds []random.Seed) (*channelPlan, error) {
	text, err := s.File.Rewrite(s.planName(), nil)
	if err != nil {
		return nil, err
	}
	best := &channelPlan{text: text, figures: s.now, refusal: "none was found that carries more"}
	if s.now.air[downloads][0].retuned || plan.ChoosesChannels(s.Topology) {
		best.refusal = s.Topology.Routing.Protocol + " chooses its own"
		return best, nil
	}
	drafts := s.drafts()
	if drafts == nil {
		return best, nil
	}
	trial := []random.Seed{seeds[len(seeds)-1] + 1}
	present, err := c.measure(s.Topology, trial, downloads)
	if err != nil {
		return nil, err
	}
	// A plan is worth the work of retuning if the typical node gains this much.
	const worthwhile = 1.02
	var chosen *draft
	bar := worthwhile * s.merit(present)
	for _, d := range drafts {
		tried, err := c.measure(d.topology, trial, downloads)
		if err != nil {
			return nil, err
		}
		if merit := s.merit(tried); merit > bar {
			chosen, bar = d, merit
		}
	}
	if chosen == nil {
		return best, nil
	}
	chosen.figures, err = c.measure(chosen.topology, seeds, downloads, uploads)
	return &chosen.channelPlan, err
}

// merit is the geometric mean of the downloads, which a plan cannot raise by starving some nodes.
func (s *Survey) merit(f *figures) float64 {
	const trickle = 0.01 // Mbit/s; it keeps a node that gets nothing from deciding all
	clients, sum := s.now.clients(), 0.0
	for _, id := range clients {
		sum += math.Log(f.mbps[downloads][id][0] + trickle)
	}
	return math.Exp(sum / float64(len(clients)))
}

func (s *Survey) planName() string {
	const longest, ending = 40, "-planned"
	name := []rune(s.Topology.Name)
	for len(string(name)) > longest {
		name = name[:len(name)-1]
	}
	return string(name) + ending
}

// draft is a plan, and the topology that its text reads as.
type draft struct {
	channelPlan
	topology *topology.Topology
}

// drafts leaves out one that is no valid topology, as when a listed path would lose a hop, or that cuts a node off.
func (s *Survey) drafts() (drafts []*draft) {
	var earlier [][]mesh.Channel
	for _, spread := range []bool{false, true} {
		channels := plan.Recolouring{Topology: s.now.topology, Medium: s.now.medium, Access: s.now.access, Allowed: s.allowedChannels(), Spread: spread}.Channels()
		d := &draft{}
		for id, node := range s.Topology.Nodes {
			if !slices.Equal(node.Channels, channels[id]) {
				d.tunings = append(d.tunings, scenario.Tuning{Node: node.Name, Channels: channels[id]})
			}
		}
		if d.tunings != nil && !slices.EqualFunc(channels, earlier, slices.Equal) && s.complete(d) {
			drafts = append(drafts, d)
		}
		earlier = channels
	}
	return drafts
}

func (s *Survey) complete(d *draft) (ok bool) {
	var err error
	if d.text, err = s.File.Rewrite(s.planName(), d.tunings); err == nil {
		d.topology, err = scenario.ReadText(filepath.Join(s.Out, planFile), d.text)
	}
	if err != nil {
		return false
	}
	for id, access := range newGround(standing(d.topology), s.now.seed).access {
		if access == nil && s.now.access[id] != nil {
			return false
		}
	}
	return true
}
