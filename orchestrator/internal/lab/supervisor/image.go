//go:build linux

package supervisor

import (
	"context"
	"errors"
	"slices"

	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/topology"
)

// PrepareImage makes sure that a topology's runtime can be used, and returns the
// id of the node image if it needs one. It calls announce before a build.
func PrepareImage(ctx context.Context, t *topology.Topology, announce func()) (string, error) {
	switch {
	case t.Runtime != topology.Docker:
		return "", nil
	case !space.TrueRoot():
		return "", errors.New("giving a container its radios needs root; use sudo, or --runtime netns")
	case !container.Static() && slices.ContainsFunc(t.Nodes, func(n topology.Node) bool { return n.Software.Image != "" }):
		return "", errors.New("this meshlab is linked dynamically and cannot run in your images; build it with make, or with CGO_ENABLED=0")
	}
	engine, err := container.Connect(ctx, "")
	if err != nil {
		return "", err
	}
	defer engine.Close()
	if err := engine.CheckProcesses(); err != nil {
		return "", err
	}
	id, _, err := BuildImage(ctx, false, announce)
	return id, err
}

// BuildImage builds the node image if that is forced or needed. It also returns the tools that the image lacks.
func BuildImage(ctx context.Context, force bool, announce func()) (id string, missing []string, err error) {
	engine, err := container.Connect(ctx, "")
	if err != nil {
		return "", nil, err
	}
	defer engine.Close()
	contents, err := container.Gather()
	if err != nil {
		return "", nil, err
	}
	id, err = engine.Image(ctx, contents, force, announce)
	return id, contents.Missing, err
}
