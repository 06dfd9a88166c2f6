package cli

import (
	"errors"
	"fmt"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/scenario/document"
)

// The exit codes.
const (
	exitFailure  = 1
	exitBadInput = 2
)

// exitError ends the program with a code of its own. Without an error it does so silently.
type exitError struct {
	code int
	err  error
}

func (e exitError) Error() string { return fmt.Sprint(e.err) }

func badInput(format string, args ...any) error {
	return exitError{exitBadInput, fmt.Errorf(format, args...)}
}

func exitCode(err error) int {
	if err == nil {
		return 0
	}
	if problems, ok := errors.AsType[document.Problems](err); ok {
		say("%v", problems)
		return exitBadInput
	}
	exit, own := errors.AsType[exitError](err)
	if !own || exit.err != nil {
		say("meshlab: %v", err)
	}
	switch {
	case own:
		return exit.code
	case errors.As(err, new(campaign.Refusal)):
		return exitBadInput
	}
	return exitFailure
}
