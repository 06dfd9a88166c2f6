package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/report"
	"meshlab/orchestrator/internal/scenario/topology"
)

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "status [NODE]...", Short: "Show the labs, with their channels, airtime, drops, routes and lateness"}
	format, labs := addFormat(cmd), addLab(cmd)
	cmd.RunE = func(_ *cobra.Command, nodes []string) error {
		all, err := labs.choice().Statuses(nodes)
		switch {
		case err != nil:
			return err
		case format.value == jsonFormat:
			return printJSON(map[string][]control.Status{"labs": all})
		case len(all) == 0:
			fmt.Println("No lab is up.")
		}
		for _, status := range all {
			err = errors.Join(err, printStatus(status))
		}
		return err
	}
	return cmd
}

func printStatus(s control.Status) error {
	fmt.Printf("%s: %s, supervisor %d", s.Name, s.State, s.PID)
	e := s.Emulator
	if e == nil {
		if s.State == control.Dead {
			fmt.Printf(`; see "meshlab logs --lab %s", and clear it away with "meshlab down %[1]s"`, s.Name)
		}
		fmt.Println()
		return nil
	}
	fmt.Printf(", runtime %s, medium %s, protocol %s, for %.0f s\n", s.Runtime, cmp.Or(s.Medium, topology.WiFi), s.Protocol, e.Uptime)
	verdict := "has kept up"
	if !e.KeptUp {
		verdict = "has fallen behind: " + e.Complaint
	}
	fmt.Printf("The emulator %s. Lateness: median %.2f ms, p99 %.2f ms, worst %.1f ms.\n", verdict, e.LateMedian, e.LateP99, e.LateMax)
	for _, node := range s.Nodes {
		for _, problem := range node.Problems {
			fmt.Println("Problem:", problem)
		}
	}
	return errors.Join(printTable(nodeTable(s.Nodes)), printTable(routeTable(s.Nodes)))
}

func radioTable() report.Table {
	return report.Table{Header: []string{"radio", "channel", "airtime busy", "sending", "queue", "sent", "retries", "received", "drops"}, Words: 1}
}

func radioCells(r control.RadioStatus) []string {
	channel := "wired"
	if r.Channel != mesh.Wired {
		channel = fmt.Sprint(r.Channel)
	}
	return []string{
		r.Name, channel, phrase.Percent(r.Busy), phrase.Percent(r.Sending), fmt.Sprint(r.Queue),
		fmt.Sprint(r.Sent), fmt.Sprint(r.Retries), fmt.Sprint(r.Received), byCause(r.Dropped),
	}
}

func byCause[C ~string](counts map[C]int64) string {
	var parts []string
	for _, cause := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[cause], cause))
	}
	return strings.Join(parts, "\n")
}

func nodeTable(nodes []control.NodeStatus) report.Table {
	table := radioTable()
	blank := make([]string, len(table.Header))
	table.Header, table.Words = append([]string{"node", "address"}, table.Header...), 3
	for _, n := range nodes {
		lead := []string{n.Name, n.Address}
		if n.Failed {
			lead[0] += " (failed)"
		}
		first := len(table.Rows)
		for _, radio := range n.Radios {
			table.Rows, lead = append(table.Rows, append(lead, radioCells(radio)...)), []string{"", ""}
		}
		if n.Radios == nil {
			table.Rows = append(table.Rows, append(lead, blank...))
		}
		drops := &table.Rows[first][len(table.Header)-1]
		*drops = strings.TrimSpace(*drops + "\n" + byCause(n.Drops))
	}
	return table
}

// routeTable has a row for each next hop.
func routeTable(nodes []control.NodeStatus) report.Table {
	const listed = 8
	table := report.Table{Header: []string{"node", "routes via", "on", "to"}, Words: 4}
	for _, n := range nodes {
		var hops []control.RouteStatus
		targets := map[control.RouteStatus][]string{}
		for _, route := range n.Routes {
			hop := control.RouteStatus{Via: route.Via, Channel: route.Channel, Device: route.Device}
			if targets[hop] = append(targets[hop], route.To); len(targets[hop]) == 1 {
				hops = append(hops, hop)
			}
		}
		for _, hop := range hops {
			on, to := hop.Device, targets[hop]
			if hop.Channel != 0 {
				on = fmt.Sprint("channel ", hop.Channel)
			}
			if len(to) > listed+1 {
				to = append(to[:listed], fmt.Sprintf("and %d more", len(to)-listed))
			}
			table.Rows = append(table.Rows, []string{n.Name, hop.Via, on, strings.Join(to, " ")})
		}
	}
	return table
}
