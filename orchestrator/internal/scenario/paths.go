package scenario

import (
	"path/filepath"
	"slices"

	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/topology"
)

// rebased makes the files that a topology in a folder names relative to where that folder is named from.
func rebased(site *document.Value, folder string) *document.Value {
	if routing := site.Get("routing"); routing != nil {
		if config := routing.Get("config"); config != nil && config.Kind == document.Scalar && !topology.IsInline(config.Text) {
			site, _ = site.With(document.Path{"routing", "config"}, beside(folder, config))
		}
	}
	return rebasedMovements(site, folder)
}

func beside(folder string, name *document.Value) *document.Value {
	return &document.Value{Kind: document.Scalar, Place: name.Place, Text: filepath.ToSlash(document.Beside(folder, name.Text))}
}

func rebasedMovements(v *document.Value, folder string) *document.Value {
	if !mentions(v, "file") {
		return v
	}
	changed := *v
	changed.Items, changed.Fields = slices.Clone(v.Items), slices.Clone(v.Fields)
	for i, item := range v.Items {
		changed.Items[i] = rebasedMovements(item, folder)
	}
	for i, f := range v.Fields {
		if changed.Fields[i].Value = rebasedMovements(f.Value, folder); f.Key == "file" && f.Value.Kind == document.Scalar {
			changed.Fields[i].Value = beside(folder, f.Value)
		}
	}
	return &changed
}

// anchored gives a topology with mounts the folder that their paths are
// relative to, so that it means the same wherever it is stored.
func anchored(site *document.Value, file string) *document.Value {
	if site.Kind != document.Mapping || site.Get("folder") != nil || !mentions(site, "mounts") {
		return site
	}
	folder, _ := filepath.Abs(filepath.Dir(file))
	return withDefault(site, "folder", folder)
}

func mentions(v *document.Value, key string) bool {
	return slices.ContainsFunc(v.Items, func(item *document.Value) bool { return mentions(item, key) }) ||
		slices.ContainsFunc(v.Fields, func(f document.Field) bool { return f.Key == key || mentions(f.Value, key) })
}
