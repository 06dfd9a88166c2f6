package view

import (
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/result"
	"meshlab/orchestrator/internal/run/scene"
)

// takeFlow relies on a flow's own row coming before the others about it.
func (r *recording) takeFlow(row row) {
	flow := scene.Flow{Number: int(row.number("flow")), From: row.text("from"), To: row.text("to"), Transport: row.text("transport")}
	if row.text("delivery_ratio") != "" {
		flow.Delivery = new(row.number("delivery_ratio"))
	}
	r.flows, r.courses = append(r.flows, flow), append(r.courses, scene.Course{Flow: flow.Number, Paths: []scene.Path{}, Losses: []scene.Loss{}})
}

// takeCourse takes a row of result.Paths or result.LossSeries.
func (r *recording) takeCourse(row row) {
	i, packets := int(row.number("flow"))-1, int64(row.number("packets"))
	if i < 0 || i >= len(r.courses) {
		return
	}
	course := &r.courses[i]
	if row.table == result.Paths {
		course.Paths = append(course.Paths, scene.Path{
			Start: row.number("start_s"), End: row.number("end_s"), Packets: packets, Arrived: row.text("arrived") == "true",
			Hops: r.hops(strings.Fields(row.text("path")), strings.Fields(row.text("channels"))),
		})
	} else if node, err := r.topology.FindHost(row.text("node")); err == nil {
		course.Losses = append(course.Losses, scene.Loss{Time: row.number("time_s"), Node: node, Cause: row.text("cause"), Packets: packets})
		r.flows[i].Lost += packets
	}
}

func (r *recording) hops(nodes, channels []string) []scene.Hop {
	hops := []scene.Hop{}
	for i := 0; i < len(channels) && i+1 < len(nodes); i++ {
		from, fromErr := r.topology.FindHost(nodes[i])
		to, toErr := r.topology.FindHost(nodes[i+1])
		if channel, _ := strconv.Atoi(channels[i]); fromErr == nil && toErr == nil { // result.WiredHop gives mesh.Wired
			hops = append(hops, scene.Hop{From: from, To: to, Channel: mesh.Channel(channel)})
		}
	}
	return hops
}

// course returns nil unless the run has a flow of that number.
func (r *recording) course(number int, interval time.Duration) *scene.Course {
	if number < 1 || number > len(r.courses) {
		return nil
	}
	course := r.courses[number-1]
	course.Interval = interval.Seconds()
	return &course
}
