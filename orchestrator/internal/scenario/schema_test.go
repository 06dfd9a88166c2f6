package scenario_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/scenariotest"
	"meshlab/orchestrator/internal/scenario/schema"
)

// everyKind has each kind of mapping that the files know.
const everyKind = `
topology:
  radio: {rate: auto, antenna: {gain: 2dBi}}
  defaults: {channels: [36]}
  layout: [{kind: chain, nodes: 2, spacing: 9m, mobility: {waypoints: [{at: [1, 1], time: 1s}]}}]
  nodes: {a: {at: [0, 0], radios: [{channel: 36, antenna: {gain: 3dBi}}]}}
  propagation: {bursts: {links: 1%, loss: 1%}, bands: {5GHz: {fading: {model: rician}}}}
  walls: [{from: [0, 1], to: [1, 1], loss: 3dB}]
  links: [{between: [a, n0], delivery: 50%}]
  interferers: {x: {at: [3, 3], channel: 1, load: 1%, peaks: {load: 9%, share: 1%, length: 1s}}}
  routing: {paths: [{nodes: [a, n0]}]}
flows: [{from: a, to: n0, rate: 1Mbps}]
search: {delivery: 80%}
events: [{at: 1s, fail: a}]
wait: {for: routes}
real: {quick: {seeds: 1}}
plots: [{name: p, kind: cdf}]
assumptions: {rts: {reason: none, otherwise: {topology.radio.rts: true}}}
claims: [{name: c, value: 1, where: {hops: {min: 1}}}]
`

// alternatives returns the schemas that one stands for.
func alternatives(root, s *schema.Schema) (all []*schema.Schema) {
	if s.Ref != "" {
		return alternatives(root, root.Definitions[path.Base(s.Ref)])
	}
	for _, choice := range s.AnyOf {
		all = append(all, alternatives(root, choice)...)
	}
	return append(all, s)
}

func keyList(k schema.Keys) string { return fmt.Sprint(slices.Sorted(maps.Keys(k))) }

func TestSchemaHasExactlyTheKeysThatAreRead(t *testing.T) {
	log := document.Log{Allowed: map[document.Place][]string{}}
	scenariotest.Open(everyKind, &log).Experiment(&log)
	if err := log.Err(); err != nil {
		t.Fatal(err)
	}
	root, checked := scenario.ExperimentSchema(), map[string]bool{}
	var compare func(v *document.Value, s *schema.Schema)
	compare = func(v *document.Value, s *schema.Schema) {
		for _, s := range alternatives(root, s) {
			if read := log.Allowed[v.Place]; s.Properties != nil && v.Kind == document.Mapping {
				if checked[keyList(s.Properties)] = true; keyList(s.Properties) != fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(read)))) {
					t.Errorf("%v: the schema has %s, and the code reads %v", v.Place, keyList(s.Properties), read)
				}
			}
			for _, f := range v.Fields {
				if inner := cmp.Or(s.Properties[f.Key], s.Patterned[""]); inner != nil {
					compare(f.Value, inner)
				}
			}
			for _, item := range v.Items {
				if s.Items != nil {
					compare(item, s.Items)
				}
			}
		}
	}
	compare(document.Parse("t.yaml", []byte(everyKind), &log), root)
	var cover func(s *schema.Schema)
	cover = func(s *schema.Schema) {
		for _, s := range alternatives(root, s) {
			if s.Properties != nil && !checked[keyList(s.Properties)] {
				t.Errorf("everyKind has no mapping with the keys %s", keyList(s.Properties))
			}
			for _, inner := range (schema.Keys{"items": s.Items}).With(s.Properties, s.Patterned) {
				if inner != nil {
					cover(inner)
				}
			}
		}
	}
	cover(root)
}

func validate(t *testing.T, s *schema.Schema, text []byte) error {
	t.Helper()
	asJSON := func(value any) any {
		data, err := json.Marshal(value)
		if err == nil {
			value, err = jsonschema.UnmarshalJSON(strings.NewReader(string(data)))
		}
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	compiler := jsonschema.NewCompiler()
	var content any
	text = regexp.MustCompile(`(?m)(^ +|[{,] ?)([\d.]+):`).ReplaceAll(text, []byte(`$1"$2":`)) // editors take keys for text
	if err := errors.Join(compiler.AddResource("schema.json", asJSON(s)), yaml.Unmarshal(text, &content)); err != nil {
		t.Fatal(err)
	}
	return compiler.MustCompile("schema.json").Validate(asJSON(content))
}

func TestExamplesAreValidAndMistakesAreNot(t *testing.T) {
	for pattern, s := range map[string]*schema.Schema{"topologies/*.yaml": scenario.TopologySchema(), "experiments/*.yaml": scenario.ExperimentSchema(), "experiments/*/*.yaml": scenario.ExperimentSchema()} {
		files, _ := filepath.Glob("../../../" + pattern)
		for _, file := range files {
			text, _ := os.ReadFile(file)
			if err := validate(t, s, text); err != nil {
				t.Errorf("%s: %v", file, err)
			}
		}
	}
	for _, bad := range []string{"nodes: {a: {chanels: [1]}}", "radio: {rate: 6}", "routing: {protocol: olsr}"} {
		if validate(t, scenario.TopologySchema(), []byte(bad)) == nil {
			t.Errorf("%s passes", bad)
		}
	}
}

func TestStoredSchemasAreCurrent(t *testing.T) {
	for kind, s := range map[string]*schema.Schema{"topology": scenario.TopologySchema(), "experiment": scenario.ExperimentSchema()} {
		want, _ := json.MarshalIndent(s, "", "  ")
		if got, _ := os.ReadFile("../../../docs/" + kind + ".schema.json"); strings.TrimSpace(string(got)) != string(want) {
			t.Errorf("docs/%s.schema.json is out of date; run make schemas", kind)
		}
	}
}

func TestTheManualNamesEveryKeyAndWord(t *testing.T) {
	var code strings.Builder
	pages, _ := filepath.Glob("../../../docs/*.md")
	for _, page := range pages {
		text, _ := os.ReadFile(page)
		for _, span := range regexp.MustCompile("(?s)```.*?```|`[^`]+`").FindAll(text, -1) {
			code.Write(append(span, ' '))
		}
	}
	named := regexp.MustCompile(`[\w.-]*\w`).FindAllString(code.String(), -1)
	root := scenario.ExperimentSchema()
	var visit func(path string, s *schema.Schema)
	visit = func(path string, s *schema.Schema) {
		for _, s := range alternatives(root, s) {
			for _, word := range slices.Concat(s.Properties.Names(), s.Enum) {
				if !slices.Contains(named, word) && !slices.Contains([]string{"yes", "no", "on", "off"}, word) {
					t.Errorf("docs/ lacks `%s`, of %s", word, path)
				}
			}
			for key, inner := range (schema.Keys{"*": s.Items}).With(s.Properties, s.Patterned) {
				if inner != nil {
					visit(path+"."+key, inner)
				}
			}
		}
	}
	visit("experiment", root)
}
