package campaign

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/result"
)

// WriteTables gathers the stored runs, in their order, into one CSV file for each table.
func (f *Folder) WriteTables() error { return f.writeTables(result.Tables...) }

func (f *Folder) writeTables(tables ...*result.Table) error {
	if err := f.sweep(); err != nil {
		return err
	}
	files, writers := map[*result.Table]*atomicfile.File{}, map[*result.Table]*csv.Writer{}
	for _, table := range tables {
		file, err := atomicfile.Create(filepath.Join(f.Path, table.File()))
		if err != nil {
			return err
		}
		defer file.Discard()
		files[table], writers[table] = file, csv.NewWriter(file)
		_ = writers[table].Write(f.Experiment.Columns(table)) // errors stick in the file
	}
	for index := range f.Experiment.ByPoint() {
		seed, labels := f.Experiment.Identify(index)
		row := append([]string{fmt.Sprint(seed)}, labels...)
		err := f.readWhole(index, func(table *result.Table, cells []string) {
			row = append(row[:1+len(labels)], cells...)
			if writer := writers[table]; writer != nil {
				_ = writer.Write(result.Inert(row))
			}
		})
		if err != nil {
			return err
		}
	}
	for _, table := range tables {
		writers[table].Flush()
		if err := files[table].Commit(); err != nil {
			return err
		}
	}
	return nil
}

// TablesLag reports whether WriteTables would add to the tables. It would take
// from them if runs have been deleted since.
func (f *Folder) TablesLag() bool {
	stored := f.Stored(Whole)
	for _, table := range result.Tables {
		if _, err := os.Stat(filepath.Join(f.Path, table.File())); err != nil && !slices.Contains(result.Later, table) {
			return stored > 0
		}
	}
	return stored == f.Experiment.Runs()
}
