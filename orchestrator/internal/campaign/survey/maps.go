package survey

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/report/figure"
	"meshlab/orchestrator/internal/result"
)

// mapped are the columns that get a map, with its title.
var mapped = [][2]string{
	{"shared_mbps", "Download, all busy (Mbit/s)"},
	{"alone_mbps", "Download alone (Mbit/s)"},
	{"cuts_off", "Nodes that its failure cuts off"},
	{"shared_gain_mbps", "Gain, all busy (Mbit/s)"},
}

// Map returns the path of the main one.
func (s *Survey) Map() string { return filepath.Join(s.Out, report.PlotsFolder, mapped[0][0]+".png") }

func (s *Survey) drawMaps() (err error) {
	folder, columns, pairs, m := filepath.Join(s.Out, report.PlotsFolder), s.columns(), s.pairs()[:len(s.Topology.Nodes)], s.mesh()
	for _, entry := range mapped {
		name, title := entry[0], entry[1]
		i := slices.IndexFunc(columns, func(c column) bool { return c.name == name })
		if i < 0 { // an earlier survey may have had it
			for _, ending := range []string{".svg", ".png", ".pdf"} {
				_ = os.Remove(filepath.Join(folder, name+ending))
			}
			continue
		}
		m.Colouring = &figure.Colouring{Title: title}
		for _, p := range pairs {
			value := result.ParseMeasure(columns[i].cell(p))
			if value == 0 && p.after.way().gateway == "" { // a node that is cut off must not look like a slow one
				value = result.Unknown
			}
			m.Colouring.Values = append(m.Colouring.Values, float64(value))
		}
		_, saveErr := figure.Map(m).Save(folder, name)
		err = errors.Join(err, saveErr)
	}
	return err
}

// mesh has the links that carried the downloads.
func (s *Survey) mesh() (m figure.Mesh) {
	t, index := s.Topology, map[string]int{}
	for id, node := range t.Nodes {
		at := t.Air.Sites[id].At
		index[node.Name], m.Nodes = id, append(m.Nodes, figure.Node{Name: node.Name, X: float64(at.X), Y: float64(at.Y), Gateway: node.Gateway, Unplaced: !node.Placed})
	}
	for _, l := range s.now.air[downloads][0].links {
		m.Links = append(m.Links, figure.Link{A: index[l.From], B: index[l.To], Channel: l.Channel, Frames: float64(l.Frames)})
	}
	report.AddSite(&m, t, index)
	return m
}
