// Package view serves the page of `meshlab view`, for a lab, a result folder or a topology.
package view

import (
	"time"

	"meshlab/orchestrator/internal/run/scene"
)

// Mode says what the page can do.
type Mode string

// The modes.
const (
	Live   Mode = "live"
	Replay Mode = "replay"
	Still  Mode = "still"
)

// Question says which scene the page wants.
type Question struct {
	// Run counts from 1. It and Time only matter in a replay.
	Run      int
	Time     time.Duration
	Selected string
	// Flow counts from 1. Zero is none.
	Flow int
}

// Outline is what changes only with the run. Times are in seconds.
type Outline struct {
	Mode Mode `json:"mode"`
	// Figures are those of a survey.
	Figures []Figure `json:"figures"`
	// Run is the one described, and Runs those to choose from.
	Run   int      `json:"run"`
	Runs  []Choice `json:"runs"`
	Start float64  `json:"start"`
	End   float64  `json:"end"`
	// Late says that the run fell behind the real clock.
	Late bool `json:"late"`
	// Events are the experiment's.
	Events     []Event `json:"events"`
	Throughput Series  `json:"throughput"`
	// Flows are those of a replay.
	Flows []scene.Flow `json:"flows"`
}

// Choice is a stored run.
type Choice struct {
	Run   int    `json:"run"`
	Label string `json:"label"`
}

// Event is a mark on the time slider.
type Event struct {
	Time  float64 `json:"time"`
	Label string  `json:"label"`
}

// Series has times and rates in Mbit/s.
type Series [][2]float64

// Picture is a scene, with a lab's throughput so far.
type Picture struct {
	scene.Scene
	Throughput Series `json:"throughput,omitempty"`
	// Flow is the one that was asked for.
	Flow *scene.Course `json:"flow,omitempty"`
}

// Source is what the page shows. The server calls one method at a time.
type Source interface {
	Outline(run int) (Outline, error)
	Picture(q Question) (Picture, error)
	Obey(order Order) error
}

// Order is to move, fail or restore a node.
type Order struct {
	Action string      `json:"action"`
	Node   string      `json:"node"`
	To     scene.Place `json:"to"`
}
