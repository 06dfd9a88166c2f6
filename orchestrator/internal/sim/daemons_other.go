//go:build !linux

package sim

import (
	"context"
	"errors"

	"meshlab/orchestrator/internal/run/network"
	"meshlab/orchestrator/internal/scenario"
)

func buildKernels(context.Context, *scenario.Run, *network.Network, func(error), func(string), func(string)) (kernels, error) {
	return nil, errors.New("a real daemon is a program for Linux, and needs its namespaces and seccomp under either clock; use a built-in protocol here")
}
