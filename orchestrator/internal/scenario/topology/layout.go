package topology

import (
	"slices"
	"strconv"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/layout"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

type layoutKind string

const (
	chainLayout    layoutKind = "chain"
	gridLayout     layoutKind = "grid"
	sampleLayout   layoutKind = "grid-sample"
	areaLayout     layoutKind = "random"
	movementLayout layoutKind = "movements"
)

var (
	layoutKinds     = []layoutKind{chainLayout, gridLayout, sampleLayout, areaLayout, movementLayout}
	parseLayoutKind = units.OneOf("layout", layoutKinds...)
	parseNodeCount  = units.Within(units.Int, "1", strconv.Itoa(MaxNodes))

	shapeKeys = schema.Keys{
		"nodes": schema.Integer, "rows": schema.Integer, "columns": schema.Integer, "spacing": schema.Metres, "area": schema.Point,
		"connected": schema.Metres.Is("Draw again until steps of this length join all nodes."),
		"file":      schema.Text.Is("ns-2 or BonnMotion movements."),
	}
	groupKeys  = sharedKeys.With(shapeKeys, schema.Keys{"kind": schema.Words(layoutKinds...), "prefix": schema.Name, "origin": schema.Point, "gateways": gatewaysSchema})
	layoutKeys = map[layoutKind][]string{
		chainLayout:    {"nodes", "spacing"},
		gridLayout:     {"rows", "columns", "spacing"},
		sampleLayout:   {"nodes", "rows", "columns", "spacing", "connected"},
		areaLayout:     {"nodes", "area", "connected"},
		movementLayout: {"file"},
	}
)

// readLayout generates the nodes of one group, or of a list of groups.
func readLayout(r document.Reader, base draft, files *Attachments, seed random.Seed) []draft {
	if !r.Present() {
		return nil
	}
	groups := []document.Reader{r}
	if r.Kind == document.List {
		groups = r.List()
	}
	var drafts []draft
	numbers := map[string]int{} // groups with one prefix go on counting
	for i, group := range groups {
		group = group.In("layout %d", i+1).Only(groupKeys.Names()...)
		prefix, first, own := "n", len(drafts), seed.Numbered(int64(i))
		document.Read(group.Key("prefix"), units.Name, &prefix)
		var (
			origin propagation.Point
			kind   layoutKind
		)
		units.ReadPlace(group.Key("origin"), &origin)
		named := group.Need("kind", "grid")
		if !document.Read(named, parseLayoutKind, &kind) {
			continue
		}
		document.RefuseUnused(group, named, shapeKeys.Names(), layoutKeys[kind], "a "+string(kind)+" layout")
		d := base.with(group)
		d.Place, d.Placed, d.movement.origin = group.Place, true, origin
		if kind == movementLayout {
			document.RefuseUnused(group, named, []string{"origin", "mobility"}, nil, "a movements layout")
			d.movement.key = nil
			drafts = append(drafts, readMovementLayout(group, d, prefix, files)...)
		}
		points, extent := readShape(group, kind, own)
		d.movement.area = extent
		for _, point := range points {
			d.Name, d.at = prefix+strconv.Itoa(numbers[prefix]), propagation.Point{X: origin.X + point.X, Y: origin.Y + point.Y, Z: origin.Z}
			numbers[prefix]++
			drafts = append(drafts, d)
		}
		chooseGateways(group.Key("gateways"), drafts[first:], own.Named("gateways"))
		if len(drafts) > MaxNodes {
			group.Errorf("the layout makes more than %d nodes", MaxNodes)
			return nil
		}
	}
	return drafts
}

// readShape also returns the corner opposite the origin.
func readShape(r document.Reader, kind layoutKind, seed random.Seed) (points []propagation.Point, extent propagation.Point) {
	var (
		nodes, rows, columns int
		spacing              propagation.Metres
		area                 propagation.Point
	)
	ok, uses := true, func(key string) bool { return slices.Contains(layoutKeys[kind], key) }
	for key, count := range map[string]*int{"nodes": &nodes, "rows": &rows, "columns": &columns} {
		ok = (!uses(key) || document.Read(r.Need(key, "5"), parseNodeCount, count)) && ok
	}
	ok = (!uses("spacing") || document.Read(r.Need("spacing", "40m"), units.Distance, &spacing)) && ok
	if uses("area") {
		units.ReadPoint(r.Need("area", "[1000, 1000]"), &area)
	}
	grid := propagation.Point{X: propagation.Metres(columns-1) * spacing, Y: propagation.Metres(rows-1) * spacing}
	switch {
	case !ok || kind == movementLayout:
	case rows*columns > MaxNodes:
		r.Errorf("the grid has %d points; the limit is %d", rows*columns, MaxNodes)
	case kind == chainLayout:
		return layout.Grid(1, nodes, spacing), propagation.Point{X: propagation.Metres(nodes-1) * spacing}
	case kind == gridLayout:
		return layout.Grid(rows, columns, spacing), grid
	case kind == areaLayout:
		return drawLayout(r.Key("connected"), layout.Area(nodes, area), seed), area
	case nodes > rows*columns:
		r.Key("nodes").Errorf("%d is more than the grid's %d points", nodes, rows*columns)
	default:
		return drawLayout(r.Key("connected"), layout.Sample(nodes, layout.Grid(rows, columns, spacing)), seed), grid
	}
	return nil, extent
}

func drawLayout(connected document.Reader, draw layout.Drawing, seed random.Seed) []propagation.Point {
	var reach propagation.Metres
	if !document.Read(connected, units.Distance, &reach) {
		return draw(seed.Stream())
	}
	points, ok := draw.Connected(seed.Stream(), reach)
	if !ok {
		connected.Errorf("none of the layouts drawn is connected by links of up to %gm; add nodes or shrink the area", reach)
	}
	return points
}
