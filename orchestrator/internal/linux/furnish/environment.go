//go:build linux

package furnish

import (
	"slices"
	"strconv"
	"strings"

	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/scenario/daemon"
)

// Variables returns those that tell programs about their node.
func Variables(n daemon.Node, hasConfig bool) []string {
	variables := []string{"MESHLAB_ADDRESS=" + n.Address.String(), "MESHLAB_RADIOS=" + strings.Join(n.Radios, " "), "MESHLAB_GATEWAY=" + strconv.FormatBool(n.Gateway)}
	if n.IPv6 {
		variables = append(variables, "MESHLAB_ADDRESS6="+n.Address6.String())
	}
	if hasConfig {
		variables = append(variables, "MESHLAB_CONFIG="+daemon.ConfigPath)
	}
	return variables
}

// Find looks for a program as the calling thread sees the files, by the last PATH of an environment. It also
// returns the environment, with meshlab and the machine's daemons on that path.
func Find(name string, env []string) (path string, _ []string, err error) {
	var search string
	env = slices.DeleteFunc(slices.Clone(env), func(entry string) bool {
		value, is := strings.CutPrefix(entry, "PATH=")
		if is {
			search = value
		}
		return is
	})
	if search = program.Extended(search); !strings.HasPrefix(search, programs+":") {
		search = programs + ":" + search
	}
	path, err = program.FindIn(search, name)
	return path, append(env, "PATH="+search), err
}
