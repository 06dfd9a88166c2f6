package report

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/query"
)

// tables reads a folder's CSV files, a row at a time. The first error sticks.
type tables struct {
	path       string
	experiment *scenario.Experiment
	seeds      map[string]int // their places in the experiment
	// only holds conditions that every scan adds to its own.
	only []query.Condition
	// routing and ofRuns are set by routingMetrics.
	routing []string
	ofRuns  map[string]map[string]float64
	err     error
}

func newTables(path string, e *scenario.Experiment) *tables {
	t := &tables{path: path, experiment: e, seeds: map[string]int{}}
	for i, seed := range e.AllSeeds() {
		t.seeds[seedLabel(seed)] = i
	}
	return t
}

func seedLabel(seed random.Seed) string { return fmt.Sprint(seed) }

// row is valid only during the call that it is passed to.
type row struct {
	columns map[string]int
	cells   []string
	// run counts the runs that have had a row so far.
	run int
}

func (r *row) text(column string) string {
	if i, ok := r.columns[column]; ok {
		return strings.TrimPrefix(r.cells[i], "'") // see result.Inert
	}
	return ""
}

func (r *row) number(column string) result.Measure {
	if column == query.RowsColumn {
		return 1
	}
	cell := r.text(column)
	if cell == "" && column == "delivery_ratio" && r.text("transport") == string(scenario.TCP) {
		return 0 // stored results may have no ratio for a connection that never opened
	}
	return result.ParseMeasure(cell)
}

// dead reports whether a flow had packets to send, and delivered none.
func (r *row) dead() bool { return r.number("delivery_ratio") == 0 }

// class is a cell as a value to group or select by. Mean hop counts go by the nearest whole one.
func (r *row) class(column string) string {
	if column == "hops" {
		return result.Measure(math.Round(float64(r.number(column)))).String()
	}
	return r.text(column)
}

func (r *row) classes(columns []string) []string {
	classes := make([]string, len(columns))
	for i, column := range columns {
		classes[i] = strings.Clone(r.class(column))
	}
	return classes
}

func (r *row) meets(c query.Condition) bool {
	if c.Values != nil {
		return slices.Contains(c.Values, r.class(c.Column))
	}
	value := float64(r.number(c.Column))
	return value >= c.Min && value <= c.Max
}

func (t *tables) scan(table *result.Table, where []query.Condition, take func(*row)) {
	if path := filepath.Join(t.path, table.File()); t.err == nil {
		if err := t.scanFile(path, slices.Concat(where, t.only), take); err != nil {
			t.err = fmt.Errorf("cannot read %s: %w", path, err)
		}
	}
}

func (t *tables) scanFile(path string, where []query.Condition, take func(*row)) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	reader := csv.NewReader(bufio.NewReaderSize(file, 32<<10))
	reader.ReuseRecord = true
	header, err := reader.Read()
	r := row{columns: map[string]int{}}
	for i, column := range header {
		r.columns[strings.TrimPrefix(column, "\ufeff")] = i
	}
	identity := make([]string, min(1+len(t.experiment.Keys), len(header)))
	for err == nil {
		if r.cells, err = reader.Read(); err != nil {
			break
		}
		if !slices.Equal(identity, r.cells[:len(identity)]) {
			copy(identity, r.cells)
			r.run++
		}
		if !slices.ContainsFunc(where, func(c query.Condition) bool { return !r.meets(c) }) {
			take(&r)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (t *tables) ofRun(column string) bool {
	return column == query.SeedKey || slices.Contains(t.experiment.Keys, column)
}

// scanRuns passes one row for each run that meets those conditions which concern whole runs.
func (t *tables) scanRuns(where []query.Condition, take func(*row)) {
	last := 0
	t.scan(result.Nodes, slices.DeleteFunc(slices.Clone(where), func(c query.Condition) bool { return !t.ofRun(c.Column) }), func(r *row) {
		if r.run != last {
			last = r.run
			take(r)
		}
	})
}
