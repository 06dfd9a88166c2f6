package kit

import "meshlab/nodeimage/mesh"

// Reporter tells a node of its routes only when they change.
type Reporter map[mesh.Address]mesh.Route

// Report passes a route on, unless it is the one reported last.
func (r Reporter) Report(node mesh.Node, route mesh.Route) {
	if last := r[route.To]; last != route && (last.Via != 0 || route.Via != 0) {
		if r[route.To] = route; route.Via == 0 {
			delete(r, route.To)
		}
		node.ReportRoute(route)
	}
}
