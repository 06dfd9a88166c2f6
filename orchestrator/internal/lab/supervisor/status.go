//go:build linux

package supervisor

import (
	"maps"
	"math"
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/lab/pace"
	"meshlab/orchestrator/internal/linux/kernel"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// airtimeMark is a radio's running airtime at an instant.
type airtimeMark struct {
	at mesh.Instant
	mesh.Airtime
}

// markAirtime keeps each radio's last two readings, a second apart.
func (l *lab) markAirtime() {
	now := l.Network.Events.Now()
	for _, h := range l.hosts {
		if h.marks == nil {
			h.marks = make([][2]airtimeMark, len(h.Radios))
		}
		for i, radio := range h.Node.Ports() {
			h.marks[i] = [2]airtimeMark{h.marks[i][1], {now, radio.Airtime()}}
		}
	}
	l.Network.Events.At(now.Add(time.Second), l.markAirtime)
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }

// status asks the kernel outside the loop, which must not wait for that.
func (l *lab) status() (*control.Status, error) {
	s := &control.Status{Name: l.record.Name, PID: l.record.Supervisor.PID, State: control.Up, Runtime: l.topology.Runtime, Medium: l.topology.Medium, Protocol: l.topology.Routing.Protocol}
	var (
		lateness       pace.Lateness
		uptime, behind time.Duration
	)
	hosts := l.ordered()
	answered := l.call(func() {
		lateness, uptime, behind = l.loop.Lateness(), time.Duration(l.Network.Events.Now()), l.loop.Behind()
		for _, h := range hosts {
			s.Nodes = append(s.Nodes, h.status())
		}
	})
	if !answered {
		return nil, errClosing
	}
	for i, h := range hosts {
		if node := &s.Nodes[i]; !h.RunsAgent() && !node.Failed {
			node.Routes = h.kernelRoutes(node.Radios)
		}
	}
	overflow := l.overflow()
	s.Emulator = &control.EmulatorStatus{
		Uptime: uptime.Round(time.Millisecond).Seconds(), Complaint: complaint(lateness, overflow), Behind: milliseconds(behind), HostDrops: overflow,
		LateMedian: milliseconds(lateness.Percentile(0.5)), LateP99: milliseconds(lateness.Percentile(0.99)), LateMax: milliseconds(lateness.Worst),
	}
	s.Emulator.KeptUp = s.Emulator.Complaint == ""
	return s, nil
}

func (h *host) status() control.NodeStatus {
	t := h.lab.topology
	s := control.NodeStatus{
		Name: h.Name, Address: topology.Address(h.ID).String(), Container: h.container,
		Failed: !h.Node.Up(), Radios: h.radioStatus(), Drops: maps.Clone(h.Node.Drops()), Problems: slices.Clone(h.problems),
	}
	if t.Routing.IPv6 {
		s.Address6 = topology.Address6(h.ID).String()
	}
	if h.ID != topology.Internet {
		at := h.lab.Network.Medium.Position(h.ID)
		if s.Gateway = t.Nodes[h.ID].Gateway; t.Nodes[h.ID].Placed {
			s.At, s.Height = &[2]propagation.Metres{at.X, at.Y}, at.Z
		}
	}
	for _, route := range h.Node.Routes() {
		s.Routes = append(s.Routes, control.RouteStatus{To: t.NameAt(route.To), Via: t.NameAt(route.Via), Device: h.deviceFor(route), Channel: route.Channel, Hops: route.Hops})
	}
	return s
}

func (h *host) deviceFor(route mesh.Route) string {
	via, _ := h.lab.topology.NodeAt(route.Via)
	port := h.lab.topology.Nodes[h.ID].CableTo(via)
	if route.Channel != mesh.Wired {
		port = slices.IndexFunc(h.Node.Ports(), func(p air.Port) bool { return p.Channel() == route.Channel })
	}
	if port < 0 { // a radio will go there when it has a frame
		return kernel.AgentDevice
	}
	return h.PortName(port)
}

// links returns those of the budget that carry frames.
func (l *lab) links() (links []control.LinkStatus, err error) {
	var budget plan.Budget
	if !l.call(func() { budget = plan.Survey(l.topology, l.Network.Medium) }) {
		return nil, errClosing
	}
	for _, link := range slices.Concat(budget...) {
		if link.Broadcast > 0 {
			links = append(links, control.LinkStatus{
				From: l.topology.NameOf(link.From), To: l.topology.NameOf(link.To), Channel: link.Channel, Signal: link.Signal, Delivery: link.Broadcast,
			})
		}
	}
	return links, nil
}

func (h *host) radioStatus() (radios []control.RadioStatus) {
	byCause := func(counts []int64) map[string]int64 {
		named := map[string]int64{}
		for cause, n := range counts {
			if n > 0 {
				named[air.Cause(cause).String()] = n
			}
		}
		return named
	}
	for i, radio := range h.Node.Ports() {
		c, mark := radio.Counters(), h.marks[i][0]
		share := func(d time.Duration) float64 {
			return math.Round(1e4*float64(d)/float64(max(1, h.lab.Network.Events.Now().Sub(mark.at)))) / 1e4
		}
		radios = append(radios, control.RadioStatus{
			Name: h.PortName(i), MAC: h.lab.Network.Addresses.Shown(radio.MAC()).String(), Channel: radio.Channel(), Queue: radio.QueueLength(),
			Busy: share(c.Airtime.Busy - mark.Busy), Sending: share(c.Airtime.Sending - mark.Sending),
			Sent: c.Sent, Retries: c.Retries, Received: c.Received, Dropped: byCause(c.Dropped[:]), Missed: byCause(c.Missed[:]),
		})
	}
	return radios
}

func (h *host) kernelRoutes(radios []control.RadioStatus) []control.RouteStatus {
	routes, _ := h.ReadRoutes() // a dump that a change has interrupted is good enough to show
	return h.listRoutes(routes, radios)
}

func (h *host) listRoutes(routes kernel.Table, radios []control.RadioStatus) (list []control.RouteStatus) {
	for _, id := range h.lab.topology.Hosts() {
		if r, ok := routes.To(id); ok {
			status := control.RouteStatus{To: h.lab.topology.NameOf(id), Via: r.Next, Device: r.Device}
			if r.Port >= 0 {
				status.Channel = radios[r.Port].Channel
			}
			list = append(list, status)
		}
	}
	return list
}
