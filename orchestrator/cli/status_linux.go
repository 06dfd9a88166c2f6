package cli

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/lab"
	"meshlab/orchestrator/internal/report"
)

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "status", Short: "Show the labs that are up", Args: cobra.NoArgs}
	format, labs := addChoice(cmd, "format", "the form of the output", "table", "table", "json"), addLabs(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		records, err := labs.store().List()
		if err != nil {
			return err
		}
		all := struct {
			Labs []lab.Status `json:"labs"`
		}{[]lab.Status{}}
		for _, record := range records {
			all.Labs = append(all.Labs, lab.StatusOf(record))
		}
		if format.value == "json" {
			encoder := json.NewEncoder(os.Stdout)
			encoder.SetIndent("", "  ")
			return encoder.Encode(all)
		}
		if len(records) == 0 {
			fmt.Println("No lab is up.")
		}
		for _, status := range all.Labs {
			if err := printStatus(status); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

func printStatus(status lab.Status) error {
	fmt.Printf("%s: %s, supervisor %d\n", status.Name, status.State, status.PID)
	table := report.Table{Header: []string{"node", "address"}, Words: 2}
	for _, node := range status.Nodes {
		table.Rows = append(table.Rows, []string{node.Name, node.Address})
	}
	return printTable(table)
}
