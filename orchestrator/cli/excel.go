package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/report"
)

func excelCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "excel DIR",
		Short: "Copy a folder's CSV files into one Excel workbook",
		Long: `Copy a folder's CSV files into one Excel workbook, with a sheet for each.

Excel misreads a CSV file's letters beyond ASCII, and in many countries its
decimals. The workbook opens right everywhere. The CSV files stay as they are.`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			out = cmp.Or(out, filepath.Join(args[0], "tables.xlsx"))
			tables, err := report.TablesIn(args[0])
			switch {
			case err != nil:
				return badInput("%w; name a folder of results", err)
			case !strings.EqualFold(filepath.Ext(out), ".xlsx"):
				return badInput("--out: Excel needs a name that ends in .xlsx, not %s", out)
			}
			if err = report.WriteWorkbook(out, tables); errors.Is(err, report.ErrNoRows) {
				return badInput("%s has no CSV file with rows; name a folder of results", args[0])
			} else if err == nil {
				fmt.Println(out)
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "write to `FILE` (default DIR/tables.xlsx)")
	return cmd
}
