package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/exchange"
	"meshlab/orchestrator/internal/report"
)

const jsonFormat = "json"

func addFormat(cmd *cobra.Command) *choice {
	return addChoice(cmd, "format", "the form of the output", "table", "table", jsonFormat)
}

// say writes a line of progress or a complaint. Results go to standard output instead.
func say(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

func printTable(t report.Table) error {
	if len(t.Rows) == 0 {
		return nil
	}
	alignment := make(tw.Alignment, len(t.Header))
	for i := range alignment {
		if alignment[i] = tw.AlignRight; i < t.Words {
			alignment[i] = tw.AlignLeft
		}
	}
	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithAlignment(alignment), tablewriter.WithEastAsian(tw.Off))
	table.Header(t.Header)
	if err := table.Bulk(t.Rows); err != nil {
		return err
	}
	if err := table.Render(); err != nil {
		return err
	}
	if t.Note != "" {
		fmt.Println(strings.TrimSpace(t.Note))
	}
	return nil
}

func printLines(lines []string) (err error) {
	if lines != nil {
		_, err = fmt.Println(strings.Join(lines, "\n"))
	}
	return err
}

func printFindings(r *report.Report) error {
	err := printTable(report.Verdicts(r.Findings))
	if r.Findings != nil {
		fmt.Print(report.Assumptions(r.Sensitivities))
	}
	return err
}

func printJSON[T any](value T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// writeOutput writes to standard output, or to a file.
func writeOutput(path string, data []byte) error {
	if path == "" || path == "-" {
		_, err := os.Stdout.Write(data)
		return err
	}
	kept, err := exchange.Save(path, data)
	if kept != "" {
		say("The earlier %s is now %s.", path, kept)
	}
	return err
}
