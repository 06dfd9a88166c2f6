package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"meshlab/orchestrator/internal/scenario/document"
)

// suggestFlag adds to the error for an unknown flag what it may mean.
func suggestFlag(cmd *cobra.Command, err error) error {
	unknown, is := errors.AsType[*pflag.NotExistError](err)
	if !is {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			names = append(names, f.Name)
		}
	})
	if meant := document.Meant(unknown.GetSpecifiedName(), names); meant != nil && unknown.GetSpecifiedShortnames() == "" {
		return fmt.Errorf("%w (did you mean --%s?)", err, meant[0])
	}
	return err
}

// suggestCommand has cobra suggest what a word means, where it is no command.
func suggestCommand(root *cobra.Command, word string) {
	root.SuggestionsMinimumDistance = 1 // its own guesses go further than Meant's
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	for _, name := range document.Meant(word, names) {
		if cmd, _, err := root.Find([]string{name}); err == nil {
			cmd.SuggestFor = append(cmd.SuggestFor, word)
		}
	}
}
