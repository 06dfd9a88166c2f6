package report

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"slices"

	"meshlab/orchestrator/internal/result"
)

// Digest is a report for scripts, which rely on its keys. Its rows have the columns of the CSV files.
type Digest struct {
	Folder       string            `json:"folder"`
	Sound        bool              `json:"sound"`
	Problems     []string          `json:"problems"`
	Warnings     []string          `json:"warnings"`
	Explanations []string          `json:"explanations"`
	Summary      []json.RawMessage `json:"summary"`
	Flows        []json.RawMessage `json:"flows"`
	Claims       []json.RawMessage `json:"claims"`
}

// Digest reads the folder that the report was written into. No list is null.
func (r *Report) Digest(folder string) (Digest, error) {
	d := Digest{Folder: folder, Sound: r.Unsound() == nil, Problems: []string{}, Warnings: append([]string{}, r.Warnings...)}
	d.Explanations = append([]string{}, r.Explanations...)
	for _, s := range r.Soundness {
		d.Problems = append(d.Problems, s.Problems...)
	}
	for file, rows := range map[string]*[]json.RawMessage{SummaryFile: &d.Summary, result.Flows.File(): &d.Flows, ClaimsFile: &d.Claims} {
		if *rows = []json.RawMessage{}; file == ClaimsFile && r.Findings == nil {
			continue
		}
		if err := ReadCells(filepath.Join(folder, file), func(header, cells []string) error {
			*rows = append(*rows, object(header, cells))
			return nil
		}); err != nil {
			return d, err
		}
	}
	return d, nil
}

// Objects returns rows as a Digest has them.
func Objects(header []string, rows [][]string) []json.RawMessage {
	objects := make([]json.RawMessage, len(rows))
	for i, cells := range rows {
		objects[i] = object(header, cells)
	}
	return objects
}

// object keeps the columns' order. An empty cell is null.
func object(header, cells []string) json.RawMessage {
	quoted := func(text string) []byte {
		data, _ := json.Marshal(text)
		return data
	}
	members := make([][]byte, len(cells))
	for i, cell := range cells {
		value := quoted(cell)
		if cell == "" {
			value = []byte("null")
		} else if kindOf(header[i], cell) != words {
			value = []byte(cell)
		}
		members[i] = slices.Concat(quoted(header[i]), []byte(":"), value)
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}"))
}
