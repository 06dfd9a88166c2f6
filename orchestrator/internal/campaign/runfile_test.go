package campaign

import (
	"bytes"
	"compress/gzip"
	"testing"

	"meshlab/orchestrator/internal/result"
)

func FuzzRows(f *testing.F) {
	f.Add("flows,1,a,b\nnodes,a,1,2,false,extra\n")
	f.Fuzz(func(t *testing.T, text string) {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write([]byte(text))
		_ = w.Close()
		_ = readRows(&packed, func(table *result.Table, cells []string) {
			if len(cells) != len(table.Columns) {
				t.Errorf("%s has the row %q", table.Name, cells)
			}
		})
	})
}
