package report

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestALongTableGoesOnInFurtherSheets(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a[1].csv")
	if err := os.WriteFile(path, []byte("n\n1\n2\n3\n4\n5\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	w := workbook{archive: zip.NewWriter(io.Discard), mostRows: 3}
	if err := w.addTable(path); err != nil || !slices.Equal(w.names, []string{"a_1_", "a_1_ 2", "a_1_ 3"}) || w.rows != 2 {
		t.Errorf("%v: the sheets are %q, and the last has %d rows", err, w.names, w.rows)
	}
	if got := columnLetters(25) + " " + columnLetters(26) + " " + columnLetters(702); got != "Z AA AAA" {
		t.Errorf("columns: %s", got)
	}
}
