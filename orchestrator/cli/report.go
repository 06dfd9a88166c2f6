package cli

import (
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Redraw the summary, plots and report from stored results",
		Args:  cobra.ExactArgs(1),
	}
	gate, format := addGate(cmd), addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		folder, err := campaign.Open(args[0])
		if err != nil {
			return err
		}
		defer folder.Close()
		r, err := folder.Redraw()
		if err != nil {
			return err
		}
		return gate.conclude(r, printReport(r, folder.Path, format))
	}
	return cmd
}

func printReport(r *report.Report, path string, format *choice) (err error) {
	if format.value == jsonFormat {
		var digest report.Digest
		if digest, err = r.Digest(path); err == nil {
			err = printJSON(digest)
		}
	} else {
		err = errors.Join(printTable(r.Overview), printLines(r.Explanations), printFindings(r))
	}
	for _, warning := range r.Warnings {
		say("warning: %s", warning)
	}
	say("Results are in %s; open %s", path, filepath.Join(path, report.PageFile))
	return err
}
