package topology

import (
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/schema"
	"meshlab/orchestrator/internal/scenario/units"
)

// Keys returns those of a topology. They depend on the protocols that are registered.
func Keys() schema.Keys {
	return LabKeys.With(schema.Keys{
		"name":        schema.Name,
		"description": schema.Remark,
		"radio":       schema.Ref("radio").Is("For every radio."),
		"defaults":    schema.Object(sharedKeys).Is("For every node."),
		"nodes":       schema.Named(schema.Object(nodeKeys)),
		"layout":      schema.OneOrMore(schema.Object(groupKeys, "kind")).Is("Generated nodes."),
		"gateways":    gatewaysSchema,
		"propagation": schema.Either(modelSchema, schema.Object(propagationKeys)),
		"walls":       schema.List(schema.Object(wallKeys, "from", "to", "loss")),
		"links":       schema.List(schema.Object(linkKeys)).Is("Single pairs, overriding the model."),
		"interferers": schema.Named(schema.Object(interfererKeys, "channel", "load")),
		"routing":     schema.Object(routingKeys()),
		"assumptions": schema.Anything, // the package scenario reads them
		"events":      schema.Anything, // and these
		"folder":      schema.Text.Is("What the paths in mounts are relative to."),
	})
}

// Definitions are the blocks that Keys refers to from several places.
var Definitions = schema.Keys{"radio": schema.Object(radioKeys), "mobility": schema.Either(schema.Words("none"), schema.Object(mobilityKeys))}

// Read interprets a topology. The result is of use only if the reader's log has no errors.
func Read(r document.Reader, name string, files *Attachments, seed random.Seed) *Topology {
	r.Only(Keys().Names()...)
	t := &Topology{Name: name, Runtime: Netns, Medium: WiFi, sites: map[string]propagation.SiteID{}}
	document.Read(r.Key("name"), units.Name, &t.Name)
	units.ReadRemark(r.Key("description"))
	t.ReadLabKeys(r)
	drafts := t.readNodes(r, files, seed)
	t.online = t.Gateways() != nil
	t.readInterferers(r.Key("interferers"))
	t.readPropagation(r)
	t.aimAntennas(drafts)
	t.checkMobility(r)
	t.readLinks(r.Key("links"))
	t.readRouting(r.Key("routing"), files)
	return t
}
