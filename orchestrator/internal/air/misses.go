package air

import (
	"slices"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/propagation"
)

// Miss counts one kind of failure of a radio's attempts to get data to another. An attempt that ends with its RTS counts too.
type Miss struct {
	To      propagation.SiteID
	Channel mesh.Channel
	Cause   Cause
	// With is who else was sending in a Collision, which includes Captured. Only hidden and foreign senders are named:
	// in a crowd that hears itself, every pair collides alike. For the others it is NoSite.
	With propagation.SiteID
	// Hidden says that of the two senders, one or both do not sense the other.
	Hidden bool
	Frames int64
}

// NoSite stands for a sender that is not named.
const NoSite propagation.SiteID = -1

// Finding the other sender costs as much as the frame did. So it is done for a link's first collisions, and then for
// one that stands for several. A prime does not fall into step with the attempts of a frame.
const firstInquiries, inquiryEvery = 4, 17

// missLog has a radio's misses toward one other, on one channel.
type missLog struct {
	to      *Radio
	channel mesh.Channel
	next    *missLog
	counts  [causes]int64
	// culprits add up to explained, and latest is the index of the one that was found last.
	culprits  []Miss
	explained int64
	latest    int
}

// Misses returns those since ForgetMisses.
func (r *Radio) Misses() (misses []Miss) {
	for log := r.misses; log != nil; log = log.next {
		for cause, n := range log.counts {
			if Cause(cause) == Collision && n > 0 {
				misses = append(misses, log.culprits...)
				misses[len(misses)-len(log.culprits)+log.latest].Frames += n - log.explained
			} else if n > 0 {
				misses = append(misses, Miss{To: log.to.site, Channel: log.channel, Cause: Cause(cause), With: NoSite, Frames: n})
			}
		}
	}
	return misses
}

// ForgetMisses starts their count anew.
func (r *Radio) ForgetMisses() { r.misses = nil }

// missed notes that so many of the frames, on the air since an instant, have not reached their addressee.
func (tx *transmission) missed(cause Cause, frames int64, since mesh.Instant) {
	tx.to.counters.Missed[cause] += frames
	data := tx.frames
	switch tx.kind {
	case CTSFrame:
		tx.to.exchange.missed = cause
		return
	case RTSFrame:
		data = tx.from.exchange.data.frames
	case DataFrame, BlockAckRequestFrame:
	default:
		return
	}
	if cause == Captured {
		cause = Collision
	}
	if tx.from.exchange.missed = cause; frames == 0 || len(data) == 0 || data[0].frame.Control || tx.cut {
		return
	}
	log := tx.from.missLog(tx.to, tx.channel)
	log.counts[cause] += frames
	if n := log.counts[Collision]; cause == Collision && (log.explained < firstInquiries || n-log.explained >= inquiryEvery) {
		log.blame(tx.culprit(since), tx.from)
	}
}

func (r *Radio) missLog(to *Radio, channel mesh.Channel) *missLog {
	place := &r.misses
	for ; *place != nil; place = &(*place).next {
		if log := *place; log.to == to && log.channel == channel {
			return log
		}
	}
	*place = &missLog{to: to, channel: channel}
	return *place
}

// blame puts the collisions since the last inquiry down to a radio, which may be nil.
func (log *missLog) blame(culprit, victim *Radio) {
	m := Miss{To: log.to.site, Channel: log.channel, Cause: Collision, With: NoSite}
	if culprit != nil {
		if m.Hidden = !culprit.sensedBy(victim) || !victim.sensedBy(culprit); m.Hidden || culprit.foreign() {
			m.With = culprit.site
		}
	}
	if log.latest = slices.IndexFunc(log.culprits, func(c Miss) bool { return c.With == m.With && c.Hidden == m.Hidden }); log.latest < 0 {
		log.latest, log.culprits = len(log.culprits), append(log.culprits, m)
	}
	log.culprits[log.latest].Frames += log.counts[Collision] - log.explained
	log.explained = log.counts[Collision]
}

// culprit returns the strongest other sender that the addressee has felt since an instant. A radio whose latest frame
// ended before then has sent nothing since.
func (tx *transmission) culprit(since mesh.Instant) (strongest *Radio) {
	var most Hearing
	consider := func(other *Radio) {
		theirs := &other.tx
		if theirs.start.Add(theirs.length) <= since || other == tx.from || theirs.band.shares[tx.to.band.id] == 0 {
			return
		}
		if h, heard := other.hearingBy(tx.to); heard && (strongest == nil || h.Power() > most.Power()) {
			strongest, most = other, h
		}
	}
	for i := range tx.to.audience.links {
		consider(tx.to.audience.links[i].to)
	}
	if strongest == nil { // the addressee has not sent yet, or does not reach the culprit
		for _, radios := range tx.from.medium.sites {
			for _, other := range radios {
				consider(other)
			}
		}
	}
	return strongest
}

// hearingBy goes by the links of the radio's latest frame.
func (r *Radio) hearingBy(other *Radio) (Hearing, bool) {
	l := linkTo(r.audience.links, other)
	return Hearing{l, r.audience.band}, l != nil
}

func (r *Radio) sensedBy(other *Radio) bool {
	h, heard := r.hearingBy(other)
	return heard && h.Sensed()
}

// lose tells the listener of a frame that will not arrive.
func (r *Radio) lose(payload []byte, to mesh.MAC, cause Cause) {
	if !r.foreign() {
		r.listener.Lost(payload, to, cause)
	}
}

// loseToPower is for a frame that this radio has received, and had not handed over when it lost power.
func (r *Radio) loseToPower(frame *mesh.Reception) {
	r.counters.Missed[NodeDown]++
	r.medium.byMAC[frame.From].lose(frame.Payload, r.mac, NodeDown)
}

// hostsData reports whether the task is a broadcast that a flow may count on.
func (t *task) hostsData() bool { return t.lane == HostLane && !t.frame.Control }

// missedBy notes a broadcast that has not reached a radio in range.
func (tx *transmission) missedBy(to *Radio, cause Cause) {
	to.counters.Missed[cause]++
	if m := &tx.frames[0]; m.hostsData() {
		tx.from.lose(m.frame.Payload, to.mac, cause)
	}
}
