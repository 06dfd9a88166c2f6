package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// choice is a flag that takes one of some words.
type choice struct {
	value string
	words []string
}

func (c *choice) String() string { return c.value }

func (c *choice) Type() string { return strings.Join(c.words, "|") }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.words, text) {
		return fmt.Errorf("unknown value %s", document.Suggest(text, c.words))
	}
	c.value = text
	return nil
}

func addChoice(cmd *cobra.Command, name, usage, preset string, words ...string) *choice {
	c := &choice{preset, words}
	cmd.Flags().Var(c, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
	return c
}

func addSet(cmd *cobra.Command, into *[]string) {
	cmd.Flags().StringArrayVar(into, "set", nil, "change a key of the file: `KEY=VALUE`, with KEY a dotted path (repeatable)")
}

// labFlags are the flags that say what a lab is made of.
type labFlags struct{ runtime, medium *choice }

func addLabFlags(cmd *cobra.Command) labFlags {
	return labFlags{
		runtime: addChoice(cmd, "runtime", "what the nodes are, under the real clock", "", string(topology.Netns), string(topology.Docker)),
		medium:  addChoice(cmd, "medium", "what joins the nodes, under the real clock", "", string(topology.WiFi), string(topology.TC)),
	}
}

func (f labFlags) settings() (settings []string) {
	if f.runtime.value != "" {
		settings = append(settings, "runtime="+f.runtime.value)
	}
	if f.medium.value != "" {
		settings = append(settings, "medium="+f.medium.value)
	}
	return settings
}

func addSeed(cmd *cobra.Command, into *uint32) {
	cmd.Flags().Uint32Var(into, "seed", 1, "draw the topology's random layout, gateways and shadowing from seed `N`")
}

func addAssumptions(cmd *cobra.Command, into *bool) {
	cmd.Flags().BoolVar(into, "assumptions", false, "also rerun the claims under each assumption's other values, and say which verdicts hang on it")
}

// check refuses them where no run has the real clock.
func (f labFlags) check(realTime bool) error {
	switch {
	case f.runtime.value == string(topology.Docker) && !realTime:
		return badInput("containers run in real time; add --clock real, or remove --runtime")
	case f.medium.value == string(topology.TC) && !realTime:
		return badInput("the medium tc runs in real time; add --clock real, or remove --medium")
	}
	return nil
}

func addClock(cmd *cobra.Command) *choice {
	return addChoice(cmd, "clock", "the clock, if not the experiment's", "", string(scenario.Virtual), string(scenario.Real))
}

func clockSettings(clock *choice) []string {
	if clock.value == "" {
		return nil
	}
	return []string{"clock=" + clock.value}
}
