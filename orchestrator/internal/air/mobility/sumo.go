package mobility

import "time"

// readSamples recognises what SUMO's traceExporter writes: a node's first setdest leads to where it already is, and
// one follows at each step for as long as the vehicle is on the road. The orders must be in the order of time.
func (f *File) readSamples(orders map[int][]order) {
	var (
		samples, gaps = Tracks{}, map[time.Duration]int{}
		steps         int
		moves         bool
		end           time.Duration
	)
	for node, own := range orders {
		var track Track
		for _, o := range own {
			if o.axis != 0 {
				continue
			}
			if track != nil {
				gaps[(o.at-track[len(track)-1].Time).Round(time.Millisecond)]++
				steps++
			}
			track, moves, end = append(track, Waypoint{max(o.at, 0), point(o.values[0], o.values[1])}), moves || o.values[2] > 0, max(end, o.at)
		}
		if track == nil || track[0].At != f.Tracks[node][0].At {
			return
		}
		samples[node] = track
	}
	for step, count := range gaps {
		if step <= 0 || 10*count < 9*steps { // a vehicle that is teleported misses steps
			continue
		}
		f.Stays = map[int]Stay{}
		for node, track := range samples {
			stay := Stay{From: track[0].Time}
			if last := track[len(track)-1].Time; last < end {
				stay.Until = last + step
			}
			f.Stays[node] = stay
		}
		if !moves { // old versions write 0 for every speed, at which ns-2 would never set out
			f.Tracks = samples
		}
	}
}
