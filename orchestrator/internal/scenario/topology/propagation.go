package topology

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

type modelName string

const (
	logDistance modelName = "log-distance"
	friis       modelName = "friis"
	twoRay      modelName = "two-ray"
	fixed       modelName = "fixed"
	noModel     modelName = "none"
	rangeModel  modelName = "range"
)

var (
	models        = []modelName{logDistance, friis, twoRay, fixed, noModel, rangeModel}
	parseModel    = units.OneOf("model", models...)
	parseExponent = units.Within(units.Number, "1", "10")
	parseSpread   = units.Within(units.DB, "0dB", "30dB")

	// modelKeys are the keys that mean something to each model.
	modelKeys = map[modelName][]string{
		logDistance: {"exponent", "reference_loss", "shadowing", "fading"},
		friis:       {"shadowing", "fading"},
		twoRay:      {"height", "shadowing", "fading"},
		fixed:       {"path_loss", "shadowing", "fading"},
		noModel:     {"fading", "interference_range"},
		rangeModel:  {"range", "interference_range"},
	}
	parameterKeys = schema.Keys{
		"exponent": schema.Number, "reference_loss": schema.Decibel.Is("At 1 m."), "height": schema.Metres, "path_loss": schema.Decibel, "range": schema.Metres, "interference_range": schema.Metres,
		"shadowing": schema.Decibel.Is("The deviation of a loss that is drawn once for each pair."),
		"fading":    schema.Either(schema.Words(fadingModels...), schema.Object(fadingKeys, "model")),
	}
	modelSchema     = schema.Words(models...)
	perBandKeys     = parameterKeys.With(schema.Keys{"model": modelSchema})
	propagationKeys = perBandKeys.With(schema.Keys{
		"leakage": schema.Decibel.Is("How much weaker a signal is on the neighbouring channels."),
		"bursts":  schema.Object(burstKeys, "links", "loss"),
		"bands":   schema.Named(schema.Object(perBandKeys)).Is("2.4GHz and 5GHz."),
	})
	burstKeys    = schema.Keys{"links": schema.Share, "loss": schema.Share}
	fadingModels = []string{"rayleigh", "rician", "log-normal", "none"}
	fadingKeys   = schema.Keys{"model": schema.Words(fadingModels...), "coherence": schema.Span, "k": schema.Decibel, "sigma": schema.Decibel}
	wallKeys     = schema.Keys{"from": schema.Point, "to": schema.Point, "loss": schema.Either(schema.Decibel, schema.Named(schema.Decibel))}
)

// bandKeys reads a key from a band's own block, or else from the common one.
type bandKeys struct{ common, own document.Reader }

func (b bandKeys) key(key string) document.Reader {
	if own := b.own.Key(key); own.Present() {
		return own
	}
	return b.common.Key(key)
}

func (b bandKeys) need(key, example string) document.Reader {
	if r := b.key(key); r.Present() {
		return r
	}
	return b.common.Need(key, example)
}

func (t *Topology) readPropagation(topology document.Reader) {
	r := topology.Key("propagation")
	short := r.Kind == document.Scalar // `propagation: friis`
	if !short {
		r.Only(propagationKeys.Names()...)
	}
	var leakage phy.DB
	if document.Read(r.Key("leakage"), units.Loss, &leakage) {
		t.Air.Leakage = (-leakage).Ratio()
	}
	if bursts := r.Key("bursts"); bursts.Present() {
		document.Read(bursts.Only(burstKeys.Names()...).Need("links", "20%"), units.Share, &t.Air.Bursts.Links)
		document.Read(bursts.Need("loss", "30%"), units.Share, &t.Air.Bursts.Loss)
	}
	own := readPerBand(r.Key("bands"))
	t.readWalls(topology.Key("walls"))

	implied := logDistance
	if !r.Present() && !slices.ContainsFunc(t.Nodes, func(n Node) bool { return n.Placed }) && topology.Key("links").Present() {
		implied = noModel
	}
	for band := range t.Air.Bands {
		keys := bandKeys{r, own[band].Only(perBandKeys.Names()...)}
		model, named := implied, keys.key("model")
		if short {
			named = r
		}
		if named.Present() && !document.Read(named, parseModel, &model) {
			continue
		}
		if !named.Overrides { // a sweep over models may leave the others' keys in place
			keys.checkFit(model)
		}
		t.Air.Bands[band] = readEnvironment(keys, model)
		t.checkGeometry(topology, model)
	}
}

// readPerBand splits a mapping from band names to values.
func readPerBand(r document.Reader) propagation.PerBand[document.Reader] {
	values := propagation.PerBand[document.Reader]{r.Key(units.BandNames[0]), r.Key(units.BandNames[1])}
	for _, entry := range r.Entries() {
		var band mesh.Band
		if document.Read(entry.Name, units.Band, &band) {
			values[band] = entry.Value
		}
	}
	return values
}

func (b bandKeys) checkFit(model modelName) {
	for _, key := range parameterKeys.Names() {
		r := b.key(key)
		if b.own.Key("model").Present() {
			r = b.own.Key(key)
		}
		if r.Present() && !slices.Contains(modelKeys[model], key) {
			r.Errorf("the model %q does not use it; remove it or change the model", model)
		}
	}
}

func readEnvironment(keys bandKeys, model modelName) propagation.Environment {
	var env propagation.Environment
	switch model {
	case logDistance:
		m := propagation.LogDistance{Exponent: 3, Reference: 46.7}
		document.Read(keys.key("exponent"), parseExponent, &m.Exponent)
		document.Read(keys.key("reference_loss"), units.Loss, &m.Reference)
		env.Model = m
	case friis:
		env.Model = propagation.Friis{}
	case twoRay:
		m := propagation.TwoRay{Height: 1.5}
		document.Read(keys.key("height"), units.Distance, &m.Height)
		env.Model = m
	case fixed:
		var m propagation.Fixed
		document.Read(keys.need("path_loss", "60dB"), units.Loss, &m.PathLoss)
		env.Model = m
	case noModel:
		env.Model = propagation.Fixed{PathLoss: propagation.Unheard}
		if !keys.key("range").Present() { // else a sweep has left both of the model range's keys in place
			document.Read(keys.key("interference_range"), units.Distance, &env.Near)
		}
	case rangeModel:
		var m propagation.Range
		document.Read(keys.need("range", "250m"), units.Distance, &m.Reception)
		m.Interference = m.Reception
		if r := keys.key("interference_range"); document.Read(r, units.Distance, &m.Interference) && m.Interference < m.Reception {
			r.Errorf("%q is shorter than the range; it must be at least %gm", r.Text, m.Reception)
		}
		return propagation.Environment{Model: m}
	}
	document.Read(keys.key("shadowing"), parseSpread, &env.Shadowing)
	env.Fading = readFading(keys.key("fading"))
	return env
}

var parseFadingModel = units.OneOf("fading model", fadingModels...)

func readFading(r document.Reader) *propagation.Fading {
	if !r.Present() {
		return nil
	}
	named := r
	if r.Kind != document.Scalar {
		named = r.Only(fadingKeys.Names()...).Need("model", "rayleigh")
	}
	var model string
	if !document.Read(named, parseFadingModel, &model) || model == "none" {
		return nil
	}
	fading := &propagation.Fading{Coherence: 100 * time.Millisecond}
	document.Read(r.Key("coherence"), units.Period, &fading.Coherence)
	for key, user := range map[string]string{"k": "rician", "sigma": "log-normal"} {
		if r.Key(key).Present() && model != user && !named.Overrides {
			r.Key(key).Errorf("only %s fading uses it; remove it or change the model", user)
		}
	}
	switch model {
	case "rician":
		k := phy.DB(6)
		document.Read(r.Key("k"), units.Within(units.DB, "-30dB", "60dB"), &k)
		fading.K = k.Ratio()
	case "log-normal":
		fading.Sigma = 4
		if document.Read(r.Key("sigma"), parseSpread, &fading.Sigma) && fading.Sigma == 0 {
			return nil
		}
	}
	return fading
}

// checkGeometry makes sure that no node stands at the origin by oversight.
func (t *Topology) checkGeometry(topology document.Reader, model modelName) {
	walls := len(t.Air.Walls) > 0
	if walls && (model == noModel || model == rangeModel) {
		topology.Key("walls").Errorf("the model %q takes no account of them; remove them or change the model", model)
	}
	if model == noModel || model == fixed && !walls || len(t.Nodes) == 0 {
		return
	}
	if !slices.ContainsFunc(t.Air.Sites, func(s propagation.Site) bool { return s.Nowhere }) {
		return
	}
	for _, kind := range []string{"node", "interferer"} {
		for _, entry := range topology.Key(kind + "s").Entries() {
			if site := entry.Value.In("%s %q", kind, entry.Name.Text); len(t.Air.Sites) > 1 && !t.placed(entry.Name.Text) {
				site.Need("at", "[40, 0]; the model "+string(model)+" needs positions")
			}
		}
	}
}

func (t *Topology) placed(name string) bool {
	id, err := t.FindNode(name)
	return err == nil && t.Nodes[id].Placed
}

func (t *Topology) readWalls(r document.Reader) {
	for i, item := range r.List() {
		item = item.In("wall %d", i+1).Only(wallKeys.Names()...)
		var wall propagation.Wall
		units.ReadPoint(item.Need("from", "[0, 10]"), &wall.From)
		units.ReadPoint(item.Need("to", "[50, 10]"), &wall.To)
		loss := item.Need("loss", "12dB")
		losses := propagation.PerBand[document.Reader]{loss, loss}
		if loss.Kind == document.Mapping {
			losses = readPerBand(loss)
		}
		for band, r := range losses {
			if !document.Read(r, units.Loss, &wall.Loss[band]) && loss.Present() && !r.Present() {
				loss.Need(units.BandNames[band], "12dB")
			}
		}
		t.Air.Walls = append(t.Air.Walls, wall)
	}
}
