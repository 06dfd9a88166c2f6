package scenario

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/scenario/document"
)

// Tuning is the channels of one node's radios.
type Tuning struct {
	Node     string
	Channels []mesh.Channel
}

// Rewrite returns a topology file as it has been opened, for another folder, and with some nodes on other channels.
func (f *File) Rewrite(name string, tunings []Tuning) ([]byte, error) {
	folder, err := filepath.Abs(filepath.Dir(f.path))
	root := rebased(f.root, folder)
	set := func(value *document.Value, path ...string) {
		if err == nil {
			root, err = root.With(path, value)
		}
	}
	set(&document.Value{Kind: document.Scalar, Text: name}, "name")
	for _, t := range tunings {
		channels := &document.Value{Kind: document.List}
		for _, channel := range t.Channels {
			channels.Items = append(channels.Items, &document.Value{Kind: document.Scalar, Text: fmt.Sprint(channel)})
		}
		switch radios := valueAt(f.root, "nodes", t.Node, "radios"); {
		case radios == nil:
			set(channels, "nodes", t.Node, "channels")
		case radios.Kind == document.Mapping:
			set(channels.Items[0], "nodes", t.Node, "radios", "channel")
		default:
			for i, channel := range channels.Items {
				set(channel, "nodes", t.Node, "radios", strconv.Itoa(i), "channel")
			}
		}
	}
	// A path that names its hops' channels would not find them any more. Without, it takes those that are shared.
	if paths := valueAt(f.root, "routing", "paths"); paths != nil && tunings != nil {
		open := &document.Value{Kind: document.List, Items: slices.Clone(paths.Items)}
		for i, path := range open.Items {
			open.Items[i] = path.Without("channels")
		}
		set(open, "routing", "paths")
	}
	if err != nil {
		return nil, err
	}
	return root.YAML()
}

func valueAt(v *document.Value, keys ...string) *document.Value {
	for i := 0; i < len(keys) && v != nil; i++ {
		v = v.Get(keys[i])
	}
	return v
}
