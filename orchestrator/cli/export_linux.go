package cli

import (
	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/exchange"
)

func exportCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use: "export", Short: "Write a lab's current routes as NetJSON", Args: cobra.NoArgs,
		Long: `Write a lab's current routes as NetJSON: a NetworkGraph of the links that they
use, or a NetworkCollection with each node's NetworkRoutes.`,
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to `FILE`, not to standard output")
	kind, labs := addChoice(cmd, "type", "what to write", exchange.Graph, exchange.Graph, exchange.Routes), addLab(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		record, err := labs.choice().Live()
		if err != nil {
			return err
		}
		text, err := exchange.Export(record, kind.value, version)
		if err != nil {
			return err
		}
		return writeOutput(out, text)
	}
	return cmd
}
