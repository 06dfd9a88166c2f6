package mcr

import (
	"time"

	"meshlab/nodeimage/mesh"
)

// link is a hop of a route: the fixed channel of its far end, and its switching cost.
type link struct {
	channel   mesh.Channel
	switching float64
}

// diversityCost counts the pairs of links on one channel that are at most reach hops apart.
func diversityCost(links []link, reach int) (pairs int) {
	for i, l := range links {
		for _, later := range links[i+1 : i+1+min(len(links)-i-1, reach)] {
			if later.channel == l.channel {
				pairs++
			}
		}
	}
	return pairs
}

// routeCost weighs hops, diversity cost and switching cost alike. The two routes
// of the report's figure 3 would then tie, so a tie goes to the more diverse one.
func routeCost(links []link, reach int) float64 {
	const tieBreak = 1e-6
	cost := float64(len(links)) + (1+tieBreak)*float64(diversityCost(links, reach))
	for _, l := range links {
		cost += l.switching
	}
	return cost
}

// usage is the report's ChannelUsageFraction.
type usage map[mesh.Channel]float64

// note counts a packet of the switchable interface.
func (u usage) note(channel mesh.Channel) {
	const alpha = 0.9
	for other := range u {
		u[other] *= alpha
	}
	u[channel] += 1 - alpha
}

// switchingCost is the delay of a switch in packet times, for a node that is busy on another channel.
func (u usage) switchingCost(channel, fixed mesh.Channel, delay time.Duration) float64 {
	const threshold = 0.5
	for other, fraction := range u { // at most one is above the threshold
		if fraction > threshold && channel != other && channel != fixed {
			return float64(delay) / float64((54 * mesh.Mbps).Time(1000))
		}
	}
	return 0
}
