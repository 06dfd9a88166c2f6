package air

import (
	"slices"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
)

// Terms say how one radio sends to another. The radios know each other's capabilities, as beacons would tell them.
// The MAC, rate control, the link budget and the medium tc all reckon by these.
type Terms struct {
	// Standard is the sender's, with its slot as it is stretched.
	Standard *phy.Standard
	// Modes are those that unicast frames may go at, slowest first.
	Modes []*phy.Mode
	// Lowest is the mode of an RTS.
	Lowest *phy.Mode
	// Overhead is what a payload gains, in bytes.
	Overhead int
	// Aggregate is the largest A-MPDU in bytes, or 0.
	Aggregate int
	// Flight is the time that a signal takes one way.
	Flight time.Duration

	sender, receiver *Settings
}

// terms leaves Flight zero. A nil receiver is taken to be the radio's like.
func (r *Radio) terms(to *Radio) Terms {
	own, theirs := &r.settings, &r.settings
	if to != nil {
		theirs = &to.settings
	}
	t := Terms{Standard: r.standard, Modes: r.standard.Modes, Lowest: r.standard.Modes[0], Overhead: phy.DataOverhead, sender: own, receiver: theirs}
	if !r.standard.QoS() {
		t.Modes = own.plainModes(t.Modes, own.MaxRate, own.Rate)
		return t
	}
	other, format := theirs.StandardOn(r.channel), own.FormatOn(r.channel)
	if other != phy.B {
		t.Lowest = phy.A.Modes[0]
	}
	if other.QoS() {
		t.Overhead = phy.QoSOverhead
	}
	if !other.QoS() || own.Rate > 0 {
		if shared := slices.DeleteFunc(slices.Clone(t.Modes), func(m *phy.Mode) bool { return !other.Decodes(m) }); len(shared) > 0 {
			t.Modes = shared
		}
		fixed, like := own.Rate, format.Mode(own.MCS).Reference().Rate
		if fixed == ByMCS {
			fixed = like
		}
		t.Modes = own.plainModes(t.Modes, min(own.MaxRate, like), fixed)
		return t
	}
	format = format.Shared(theirs.FormatOn(r.channel))
	t.Modes, t.Aggregate = own.modesWithin(format), min(own.Aggregate, theirs.Aggregate, format.Generation.Limits().Aggregate)
	return t
}

// plainModes picks among modes of 802.11a, b or g.
func (s *Settings) plainModes(modes []*phy.Mode, ceiling, fixed mesh.Rate) []*phy.Mode {
	if s.Rate == AutoRate {
		return phy.UpTo(modes, ceiling)
	}
	modes = phy.UpTo(modes, fixed)
	return modes[len(modes)-1:]
}

func (s *Settings) modesWithin(format phy.Format) []*phy.Mode {
	if s.Rate == ByMCS {
		modes := format.UpTo(s.MCS)
		return modes[len(modes)-1:]
	}
	modes := phy.UpTo(format.Within(), s.MaxRate)
	if s.MCS < format.Generation.Limits().MCS {
		modes = slices.DeleteFunc(slices.Clone(modes), func(m *phy.Mode) bool { return m.MCS > s.MCS })
	}
	return modes
}

// TermsWith returns those toward another radio on this one's channel, or toward its like if that is nil.
func (r *Radio) TermsWith(to *Radio) Terms {
	r.fitSlot()
	t := r.terms(to)
	if to != nil {
		t.Flight = r.flightTo(to)
	}
	return t
}

// Fastest returns the last of the Modes.
func (t *Terms) Fastest() *phy.Mode { return t.Modes[len(t.Modes)-1] }

// Attempts returns how often a lone frame is tried.
func (t *Terms) Attempts() int { return t.sender.attempts() }

// InTime reports whether answers come back before the sender stops waiting for them.
func (t *Terms) InTime() bool { return 2*t.Flight <= t.Standard.Slot }

// Response returns the mode in which the receiver answers.
func (t *Terms) Response(to *phy.Mode) *phy.Mode { return t.receiver.Response(to) }

// room returns how many bytes an A-MPDU that lasts no longer than a time may have.
func (t *Terms) room(mode *phy.Mode, within time.Duration) int {
	if t.Aggregate == 0 || mode.Generation < phy.HT {
		return 0
	}
	return min(t.Aggregate, t.Standard.Capacity(mode, min(within, phy.LongestAggregate)))
}

// Batch returns how many frames of size bytes a full queue sends at once.
func (t *Terms) Batch(mode *phy.Mode, size int) int {
	last := phy.Aggregated(0, size)
	padded := phy.Aggregated(last, size) - last
	return max(1, min(1+(t.room(mode, phy.LongestAggregate)-last)/padded, phy.BlockAckWindow, t.sender.Queue))
}

// Duration returns how long so many frames of size bytes are on the air.
func (t *Terms) Duration(mode *phy.Mode, size, frames int) time.Duration {
	if frames == 1 {
		return t.Standard.Duration(mode, mode.Alone(size))
	}
	last := phy.Aggregated(0, size)
	return t.Standard.Duration(mode, last+(frames-1)*(phy.Aggregated(last, size)-last))
}

// Answer returns the time from the end of so many frames to that of their ACK or Block Ack.
func (t *Terms) Answer(mode *phy.Mode, frames int) time.Duration {
	return 2*t.Flight + t.Standard.SIFS + t.Standard.Duration(t.sender.Response(mode), AnswerSize(frames))
}

// AnswerSize returns that of the ACK or Block Ack for so many frames.
func AnswerSize(frames int) int {
	if frames > 1 {
		return phy.BlockAckSize
	}
	return phy.ACKSize
}

// Handshake returns the time of RTS and CTS, if the sender uses them.
func (t *Terms) Handshake() time.Duration {
	if !t.sender.RTS {
		return 0
	}
	s := t.Standard
	return s.Duration(t.Lowest, phy.RTSSize) + s.Duration(t.sender.Response(t.Lowest), phy.CTSSize) + 2*(s.SIFS+t.Flight)
}

// Share returns one frame's part of the airtime of a first attempt with a full Batch, on a quiet channel.
func (t *Terms) Share(mode *phy.Mode, size int) time.Duration {
	frames := t.Batch(mode, size)
	s := t.Standard
	if frames == 1 {
		return s.Exchange(mode, mode.Alone(size), 0) + 2*t.Flight
	}
	return (s.Access(0) + t.Duration(mode, size, frames) + t.Answer(mode, frames)) / time.Duration(frames)
}

// FrameRate returns how many frames a second get across a quiet channel from a full queue, given the chances of one
// frame and of one answer.
func (t *Terms) FrameRate(mode *phy.Mode, size int, delivery, answered float64) float64 {
	frames := t.Batch(mode, size)
	exchange := t.Handshake() + t.Duration(mode, size, frames) + t.Answer(mode, frames)
	if frames > 1 {
		return float64(frames) * delivery * answered / (t.Standard.Access(0) + exchange).Seconds()
	}
	spent, unanswered, lost := 0.0, 1.0, 1.0
	for attempt := range t.Attempts() {
		spent += unanswered * (t.Standard.Access(attempt) + exchange).Seconds()
		unanswered, lost = unanswered*(1-delivery*answered), lost*(1-delivery)
	}
	return (1 - lost) / spent
}

// BroadcastMode returns that of the radio's broadcasts. From 802.11n on the lowest is 6 Mbit/s, unless the mesh has
// a radio of 802.11b.
func (r *Radio) BroadcastMode() *phy.Mode {
	if r.settings.BroadcastRate == 0 && r.standard.QoS() && !r.medium.hasDSSS {
		return phy.A.Modes[0]
	}
	return r.standard.Mode(r.settings.BroadcastRate)
}

// listedModes are those of Rates.
func (r *Radio) listedModes() []*phy.Mode {
	modes := r.terms(nil).Modes
	if len(modes) == 1 || modes[0].Generation < phy.HT {
		return modes
	}
	best := modes[len(modes)-1].Format
	listed := []*phy.Mode{phy.A.Modes[0]}
	for i, mode := range modes {
		if (i == 0 || mode.Format == best) && mode.Rate > listed[len(listed)-1].Rate {
			listed = append(listed, mode)
		}
	}
	return listed
}

// ModeAt returns the mode of a frame that names its rate. The receiver is nil for a broadcast.
func (r *Radio) ModeAt(rate mesh.Rate, to *Radio) *phy.Mode {
	mode := r.standard.Mode(rate)
	if !r.standard.QoS() {
		return mode
	}
	if listed := phy.UpTo(r.listedModes(), rate); mode.Rate <= listed[len(listed)-1].Rate && listed[len(listed)-1].Rate <= rate {
		mode = listed[len(listed)-1]
	}
	if to != nil && !to.decodesOn(r.channel, mode) {
		modes := phy.UpTo(r.terms(to).Modes, rate)
		return modes[len(modes)-1]
	}
	return mode
}

func (r *Radio) decodesOn(channel mesh.Channel, mode *phy.Mode) bool {
	return r.settings.StandardOn(channel).Decodes(mode) && r.settings.FormatOn(channel).Holds(mode)
}
