package report

import (
	"fmt"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/base/random"
	"meshlab/orchestrator/internal/run/plan"
	"meshlab/orchestrator/internal/scenario/topology"
)

// LinkBudget has a row for each radio that another's signal reaches on its channel, and for each end of a cable.
func LinkBudget(t *topology.Topology, seed random.Seed) Table {
	table := Table{
		Header: []string{"from", "to", "link", "channel", "signal dBm", "broadcast delivery", "rate", "delivery at rate", "ETT ms", "gains dBi", "mode", "goodput Mbit/s"}, Words: 3,
		Note: "Deliveries are for one attempt with 1500 bytes on a quiet channel, and the rate is the best that the radio may use. ETT is the airtime until a\n" +
			"frame is acknowledged. The gains are those of the sender's antenna and the receiver's. Goodput is that of UDP, with the channel to itself.",
	}
	for _, links := range plan.Survey(t, plan.NewNetwork(t, seed, nil).Medium) {
		for _, l := range links {
			table.Rows = append(table.Rows, budgetRow(t, l))
		}
	}
	return table
}

func budgetRow(t *topology.Topology, l plan.Link) []string {
	kind, ett, mode, goodput := "interferes", "", "", ""
	if l.Mode != nil && l.Mode.Generation >= phy.HT {
		mode = l.Mode.String()
	}
	switch {
	case l.ETT > 0:
		kind, ett, goodput = "usable", fmt.Sprintf("%.2f", l.ETT.Seconds()*1000), fmt.Sprintf("%.1f", float64(l.Goodput)/float64(mesh.Mbps))
		if l.ETT < 100*time.Microsecond {
			ett = fmt.Sprintf("%.4f", l.ETT.Seconds()*1000)
		}
	case l.Broadcast >= 0.005:
		kind = "heard"
	case l.Sensed:
		kind = "sensed"
	}
	channel, signal, gains := fmt.Sprint(l.Channel), fmt.Sprintf("%.1f", l.Signal), fmt.Sprintf("%.1f, %.1f", l.Gains[0], l.Gains[1])
	if l.Channel == mesh.Wired {
		kind, channel, signal, gains = "wired", "", "", ""
	}
	return []string{t.NameOf(l.From), t.NameOf(l.To), kind, channel, signal, phrase.Percent(l.Broadcast), l.Rate.String(), phrase.Percent(l.Delivery), ett, gains, mode, goodput}
}
