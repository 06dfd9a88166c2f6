package scenario_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestARewrittenTopologyMeansTheSame(t *testing.T) {
	var log document.Log
	files := []*scenario.File{scenariotest.Open(`
description: "a: b # c\n\ttwo, [lines]"
x-dish: &dish {gain: 23dBi}
nodes: {"null": {at: [0, 0], radio: {antenna: *dish}}, "no": {at: [1e1, 0]}, 007: {at: [0, 9], run: [echo, "", "~", "*", "{a}"]}, 北京: {at: [5, 5], radio: }}`, &log, "name=same")}
	paths, _ := filepath.Glob("../../../topologies/*.yaml")
	for _, path := range paths {
		files = append(files, scenario.Open(document.Disk, path, scenario.Options{Settings: []string{"name=same"}}, &log))
	}
	if log.Err() != nil || len(paths) == 0 {
		t.Fatal(log.Err(), paths)
	}
	for _, file := range files {
		text, err := file.Rewrite("same", nil)
		if err != nil {
			t.Fatal(err)
		}
		if again := scenariotest.Open(string(text), &log); again == nil || !bytes.Equal(again.Bundle().Resolved, file.Bundle().Resolved) {
			t.Errorf("%s\nhas become\n%s%v", file.Bundle().Resolved, text, log.Err())
		}
	}
}
