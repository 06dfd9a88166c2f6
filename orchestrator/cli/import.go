package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/exchange"
	"meshlab/orchestrator/internal/exchange/importer"
)

func importCommand() *cobra.Command {
	var (
		out string
		o   importer.Options
	)
	cmd := &cobra.Command{
		Use:   "import FILE... [--out TOPOLOGY]",
		Short: "Write a topology from another tool's file",
		Long: `Write a topology from another tool's file, and say what was assumed and left out.

Several files describe one network. Their formats are recognised by content:

` + importer.DescribeFormats(),
		Example: "  meshlab import meshviewer.json --out city.yaml\n  meshlab import nodes.csv links.csv > campus.yaml\n  meshlab import places.txt --columns id,x,y",
		Args:    cobra.MinimumNArgs(1),
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to the file `TOPOLOGY`, not to standard output")
	cmd.Flags().StringSliceVar(&o.Columns, "columns", nil, "the `TITLES` of a table's columns, in place of its header; - leaves one out")
	cmd.Flags().StringVar(&o.InterferenceRange, "interference-range", "", "nodes within this `DISTANCE` share the air even without a link (default 100m; 0: none do)")
	format := addChoice(cmd, "format", "read the files as the format `NAME`", "", importer.FormatNames()...)
	radio := addChoice(cmd, "radio", "the radios' `STANDARD`, from 802.11a to 802.11ax (default 802.11n for a map of a present network)", "", importer.Standards()...)
	coordinates := addChoice(cmd, "coordinates", "what x and y are in; as degrees, x is the longitude", "", importer.Metres, importer.Degrees)
	decimal := addChoice(cmd, "decimal", "a table's decimal mark", "", importer.Point, importer.Comma)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		o.Format, o.Radio, o.Coordinates, o.Decimal = format.value, radio.value, coordinates.value, decimal.value
		imported, err := exchange.Import(paths, out, o)
		if err != nil {
			return err
		}
		for _, note := range imported.Notes {
			say("%s", note)
		}
		if err := writeOutput(out, imported.Text); err != nil || out == "" || out == "-" {
			return err
		}
		fmt.Printf("%s has %s and %s.\n", out, phrase.Count(imported.Nodes, "node"), phrase.Count(imported.Gateways, "gateway"))
		return nil
	}
	return cmd
}
