package view

import (
	"fmt"
	"slices"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/scenario/topology"
)

// Figure is a column of a survey, by which the nodes can be coloured. Cells and Shades have an entry for each node.
type Figure struct {
	Name  string   `json:"name"`
	Cells []string `json:"cells"`
	// Shades are indexes into Key.
	Shades []int   `json:"shades"`
	Key    []Shade `json:"key"`
}

// Shade has its colour as CSS spells it.
type Shade struct {
	Label  string `json:"label"`
	Colour string `json:"colour"`
}

// surveyed is a topology with figures about its nodes.
type surveyed struct {
	Source
	figures []Figure
}

func (s surveyed) Outline(int) (Outline, error) { return Outline{Mode: Still, Figures: s.figures}, nil }

// OfSurvey returns the Source for a topology, with a CSV file that has a row for each node.
func OfSurvey(t *topology.Topology, table string) (Source, error) {
	var figures []Figure
	err := report.ReadCells(table, func(header, cells []string) error {
		column := slices.Index(header, "node")
		if column < 0 {
			return fmt.Errorf("it has no column %q, with commas between the columns", "node")
		}
		id, known := t.Named(cells[column])
		if !known {
			return fmt.Errorf("the topology beside it has no node %q", cells[column])
		}
		for i, name := range header {
			if i == len(figures) {
				figures = append(figures, Figure{Name: name, Cells: make([]string, len(t.Nodes))})
			}
			figures[i].Cells[id] = cells[i]
		}
		return nil
	})
	if err != nil {
		return nil, campaign.Refusal(err.Error() + "; repeat the survey")
	}
	figures = slices.DeleteFunc(figures, func(f Figure) bool { return f.Name == "node" })
	for i := range figures {
		figures[i].shade()
	}
	return surveyed{OfTopology(t, 1), figures}, nil
}

// shade gives the colours that a printed map has.
func (f *Figure) shade() {
	var colouring figure.Colouring
	for _, cell := range f.Cells {
		value := result.ParseMeasure(cell)
		if colouring.Values = append(colouring.Values, float64(value)); f.Name == "gateway" || cell != "" && !value.Known() {
			colouring.Classes = f.Cells
		}
	}
	var key []figure.Shade
	key, f.Shades = colouring.Shades()
	for _, s := range key {
		f.Key = append(f.Key, Shade{s.Label, fmt.Sprintf("#%x", []byte{s.Colour.R, s.Colour.G, s.Colour.B})})
	}
}
