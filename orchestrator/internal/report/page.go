package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"strings"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/scenario/query"
	"meshlab/orchestrator/internal/scenario/units"
)

//go:embed page.html
var pageSource string

// page is the data of report.html.
type page struct {
	*Report
	Folder
	Stored int
	Plots  []pagePlot
}

type pagePlot struct {
	Name, Caption string
	// Image is a data URL. As an image, an SVG can run nothing and load nothing.
	Image template.URL
}

func (p *page) addPlot(plot query.Plot, svg []byte) {
	image := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
	p.Plots = append(p.Plots, pagePlot{units.FileName(plot.Name), cmp.Or(plot.Title, plot.Name), image})
}

// Source returns the resolved experiment, unless it is too long to read.
func (p *page) Source() string {
	const longest = 20_000
	var text bytes.Buffer
	if resolved := p.Experiment.File.Bundle().Resolved; len(resolved) > longest || json.Indent(&text, resolved, "", "  ") != nil {
		return ""
	}
	return text.String()
}

func (p *page) write(path string) error {
	layout, err := template.New("page").Funcs(template.FuncMap{"join": strings.Join, "tally": Tally}).Parse(pageSource)
	if err != nil {
		return err
	}
	var text bytes.Buffer
	if err := layout.Execute(&text, p); err != nil {
		return err
	}
	return atomicfile.Write(path, text.Bytes())
}
