package campaign

import "meshlab/orchestrator/internal/report"

// Summarise gathers the stored runs into tables, and reports on them.
func (f *Folder) Summarise() (*report.Report, error) {
	if err := f.WriteTables(); err != nil {
		return nil, err
	}
	return f.draw()
}

// Redraw is like Summarise, but keeps the tables where runs have been deleted since.
func (f *Folder) Redraw() (*report.Report, error) {
	if f.TablesLag() {
		return f.Summarise()
	}
	return f.draw()
}

func (f *Folder) draw() (*report.Report, error) {
	alternatives, err := f.alternatives()
	if err != nil {
		return nil, err
	}
	return report.Write(f.forReport(), alternatives)
}

func (f *Folder) forReport() report.Folder {
	return report.Folder{Path: f.Path, Experiment: f.Experiment, Versions: f.Manifest.Versions, Staleness: f.Staleness()}
}
