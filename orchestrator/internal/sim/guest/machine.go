//go:build linux

package guest

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/base/event"
)

// Host is what a Machine's programs run on.
type Host interface {
	// Enter runs f in the host's network namespace, on a thread that ends with it.
	Enter(f func() error) error
	// Ran is called after programs have run, and may have sent something.
	Ran()
	Logged(line string)
	// Unrepeatable says what a program has done that does not follow the model and the seed.
	Unrepeatable(what string)
	// Blame names the host in an error.
	Blame(err error) error
}

// Machine is the programs of one host. They wake one another, and no others.
type Machine struct {
	world *World
	host  Host
	// chance is what the programs draw from, and delays what their waking does.
	chance *rand.ChaCha8
	delays *rand.Rand
	waking *event.Timer
	// clock is the latest time that a program has read. It may be a little ahead of the model's.
	clock mesh.Instant

	commands  []*Command
	processes []*process
	threads   []*thread
	// futexWaiters are in the order in which they began to wait.
	futexWaiters []*futexWaiter
	timerFiles   map[int64]*alarm
	lastTimer    int64
	lastPort     int
	// wrote says that there may be new output.
	wrote bool
	watchdog
}

// A real scheduler takes a while to wake a program, and never quite the same. Without that, all nodes that hear a
// frame would answer in the same instant, and collide.
const leastDelay, mostDelay = 50 * time.Microsecond, 250 * time.Microsecond

// NewMachine takes a name for its random streams.
func (w *World) NewMachine(name string, host Host) *Machine {
	seed := w.seed.Named("machine").Named(name)
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(seed.Named("chance")))
	m := &Machine{world: w, host: host, chance: rand.NewChaCha8(key), delays: seed.Stream(), timerFiles: map[int64]*alarm{}, lastPort: int(seed.Named("ports") % portCount)}
	m.waking = w.events.NewTimer(m.settle)
	w.machines = append(w.machines, m)
	return m
}

// Nudge says that the host's kernel may have something for a program.
func (m *Machine) Nudge() {
	if len(m.threads) > 0 && !m.waking.Pending() {
		m.waking.After(leastDelay + time.Duration(m.delays.Int64N(int64(mostDelay-leastDelay))))
	}
}

func (m *Machine) now() mesh.Instant { return m.world.events.Now() }

// settle runs the threads in turn, until all of them wait.
func (m *Machine) settle() {
	m.watchdog = watchdog{}
	ran := false
	for next, idle := 0, 0; idle < len(m.threads) && !m.world.broken(); next, idle = next+1, idle+1 {
		next %= len(m.threads)
		if t := m.threads[next]; t.resume() {
			t.run()
			if ran, idle = true, -1; t.parked && !m.wrote { // it has just looked, and nobody has made room for it
				idle = 0
			}
			m.collectOutput()
		}
	}
	if m.collectOutput(); ran {
		m.host.Ran()
	}
}

func (m *Machine) collectOutput() {
	if m.wrote {
		m.wrote = false
		m.commands = slices.DeleteFunc(m.commands, func(c *Command) bool { return c.collectOutput() })
	}
}

func (m *Machine) draw(size int) []byte {
	data := make([]byte, size)
	_, _ = m.chance.Read(data)
	return data
}

// release follows the killing of all processes.
func (m *Machine) release() {
	m.waking.Stop()
	for _, p := range m.processes {
		if p.dropDescriptors(); p.leads() {
			p.command.leader.reap()
		} else {
			_ = unix.Close(p.handle)
		}
	}
	for _, c := range m.commands {
		c.close()
	}
	m.processes, m.threads, m.commands = nil, nil, nil
}
