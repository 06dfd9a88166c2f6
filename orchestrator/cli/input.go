package cli

import (
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
)

// vet prints the warnings, and returns the errors.
func vet(log *document.Log) error {
	for _, warning := range log.Warnings() {
		warning.Message = "warning: " + warning.Message
		say("%v", warning)
	}
	return log.Err()
}

func loadExperiment(source document.Source, path string, options scenario.Options) (*scenario.Experiment, error) {
	var log document.Log
	file := scenario.Open(source, path, options, &log)
	if file == nil {
		return nil, log.Err()
	}
	e := file.Experiment(&log)
	return e, vet(&log)
}
