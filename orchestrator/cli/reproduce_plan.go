package cli

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"

	"meshlab/orchestrator/internal/campaign"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/library"
)

func (o *reproduceOptions) folder() string {
	name := "reproduce"
	if o.inContainers() {
		name += "-docker"
	} else if o.realTime() {
		name += "-real"
	}
	if o.full {
		name += "-full"
	}
	return cmp.Or(o.out, filepath.Join("out", name))
}

// plan reads all experiments before any is run. Under the real clock it takes those with a block `real:`, and all of a
// paper that is named and has none.
func (o *reproduceOptions) plan(names []string) (papers []campaign.Reproduction, err error) {
	named := len(names) > 0
	if !named {
		names = library.Papers()
	}
	for _, name := range names {
		paper, err := library.Find(name)
		if err != nil {
			return nil, badInput("%w", err)
		}
		files := paper.Files
		if o.realTime() {
			testbed := slices.DeleteFunc(slices.Clone(files), func(path string) bool {
				file := scenario.Open(paper.Source, path, scenario.Options{}, &document.Log{})
				return file != nil && !file.HasRealForm()
			})
			if len(testbed) > 0 || !named {
				files = testbed
			}
		}
		r := campaign.Reproduction{Name: paper.Name, Path: campaign.Below(o.folder(), paper.Name), Whole: paper.Whole, Assumptions: o.assumptions}
		for _, file := range files {
			part, err := o.load(paper.Source, file)
			if err != nil {
				return nil, err
			}
			part.Path = campaign.Below(r.Path, library.Stem(file))
			r.Parts = append(r.Parts, part)
		}
		if r.Parts != nil {
			papers = append(papers, r)
		}
	}
	return papers, nil
}

func (o *reproduceOptions) load(source document.Source, path string) (part campaign.Part, err error) {
	options := scenario.Options{Quick: !o.full, RealForm: o.realTime(), Settings: slices.Concat(o.settings, o.seeds.settings())}
	if file := scenario.Open(source, path, scenario.Options{}, &document.Log{}); file != nil && file.Data() != "" {
		if o.data == "" {
			return campaign.Part{Experiment: file.Experiment(&document.Log{}), Lacking: file.Data()}, nil
		}
		whole, _ := filepath.Abs(o.data)
		options.Settings = append([]string{"topology=" + strconv.Quote(whole)}, options.Settings...)
	}
	twin := options
	options.Settings = slices.Concat(options.Settings, clockSettings(o.clock), o.lab.settings())
	if part.Experiment, err = loadExperiment(source, path, options); err != nil || !o.realTime() {
		return part, err
	}
	var log document.Log // its warnings have been given
	twin.Twin, twin.Settings = true, append(twin.Settings, "clock="+string(scenario.Virtual))
	part.Twin = scenario.Open(source, path, twin, &log).Experiment(&log)
	return part, log.Err()
}
