package survey

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/result"
)

// The files beside result.SurveyFile and result.SurveyTopologyFile.
const (
	planFile     = "channel-plan.yaml"
	cutsFile     = "cuts.csv"
	channelsFile = "channels.csv"
	hiddenFile   = "hidden.csv"
)

// signature starts the topologies that a survey writes, and marks its folder.
const signature = "# Written by meshlab survey, which replaces it. Keep your own changes in a copy.\n"

// claimFolder refuses one in which anything but an earlier survey would be overwritten.
func (s *Survey) claimFolder() error {
	if info, err := os.Stat(s.Out); err == nil && !info.IsDir() {
		return refuse("%s is a file; name a folder for the survey", s.Out)
	}
	earlier, _ := os.ReadFile(filepath.Join(s.Out, result.SurveyTopologyFile))
	for _, name := range []string{campaign.ManifestFile, result.SurveyTopologyFile, result.SurveyFile, planFile, cutsFile, channelsFile, hiddenFile} {
		there, err := os.Stat(filepath.Join(s.Out, name))
		if err != nil {
			continue
		}
		if name == campaign.ManifestFile || !bytes.HasPrefix(earlier, []byte(signature)) {
			return refuse("%s has a %s that no survey wrote; choose another --out", s.Out, name)
		}
		for _, subject := range []*Subject{s.Subject, s.Before} {
			if subject == nil {
				continue
			}
			if input, err := os.Stat(subject.Path); err == nil && os.SameFile(input, there) {
				return refuse("the survey would replace %s, which it is about; choose another --out", subject.Path)
			}
		}
	}
	return os.MkdirAll(s.Out, 0o777)
}

func (s *Survey) write() error {
	text, err := s.File.Rewrite(s.Topology.Name, nil)
	if err == nil { // it goes first, as it marks the folder
		err = s.writeTopology(result.SurveyTopologyFile, nil, text)
	}
	if err != nil {
		return err
	}
	remarks := s.planLines()
	if s.plan.tunings != nil {
		remarks = s.planGains()
	}
	return errors.Join(
		s.writeTopology(planFile, remarks, s.plan.text), s.writeTable(result.SurveyFile, s.nodeRows()),
		s.writeTable(cutsFile, s.cutRows()), s.writeTable(channelsFile, s.channelRows()), s.writeTable(hiddenFile, s.hiddenRows()), s.drawMaps(),
	)
}

func (s *Survey) writeTopology(name string, remarks []string, text []byte) error {
	head := signature
	for _, remark := range remarks {
		head += "# " + remark + "\n"
	}
	return atomicfile.Write(filepath.Join(s.Out, name), append([]byte(head), text...))
}

func (s *Survey) writeTable(name string, rows [][]string) error {
	return atomicfile.Write(filepath.Join(s.Out, name), result.CSV(rows))
}
