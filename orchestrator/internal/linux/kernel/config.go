//go:build linux

package kernel

import (
	"bytes"
	"slices"
	"time"

	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/scenario/topology"
)

// ConfigPause is how often a daemon that reloads has its configuration brought up to date.
const ConfigPause = time.Second

// ConfigFile is the configuration of one host's daemon.
type ConfigFile struct {
	host            *Host
	lab             furnish.Lab
	written, wanted []byte
	// tuning is the mesh's when wanted was last filled in.
	tuning []uint64
}

// WriteConfig fills the file in and writes it. It returns nil for a daemon that has none.
func (h *Host) WriteConfig(lab furnish.Lab) (f *ConfigFile, err error) {
	if h.Daemon().Config() == nil {
		return nil, nil
	}
	f = &ConfigFile{host: h, lab: lab}
	if f.wanted, err = h.fillConfig(); err != nil {
		return nil, err
	}
	return f, f.Write()
}

// Refill follows the link budget, on the model's goroutine. It reports whether the file is then to be written again.
func (f *ConfigFile) Refill() (stale bool) {
	if now := f.host.mesh.tuning(); !slices.Equal(now, f.tuning) {
		f.tuning = now
		if text, err := f.host.fillConfig(); err == nil {
			f.wanted = text
		}
	}
	return !bytes.Equal(f.wanted, f.written)
}

// Write gives the node what was last filled in.
func (f *ConfigFile) Write() error {
	err := f.lab.WriteConfig(f.host.Furnishing(), f.wanted)
	if err == nil {
		f.written = f.wanted
	}
	return err
}

func (h *Host) fillConfig() ([]byte, error) {
	config, n := h.Daemon().Config(), h.asNode()
	if config.WantsNeighbours() {
		n.Neighbours = map[string][]daemon.Neighbour{}
		for _, link := range h.Neighbours() {
			mac, device := h.mesh.Network.Addresses.Shown(topology.MAC(link.To, link.ToRadio)), h.PortName(link.Radio)
			n.Neighbours[device] = append(n.Neighbours[device], daemon.Neighbour{Address: h.mesh.Host(link.To).radioAddress(link.ToRadio).IP(), LinkLocal: topology.LinkLocal(mac)})
		}
	}
	return config.Fill(n)
}

// tuning changes whenever the link budget does.
func (m *Mesh) tuning() []uint64 {
	state := []uint64{m.Network.Medium.Epoch()}
	for id := range topology.NodeID(len(m.topology.Nodes)) {
		for _, radio := range m.Network.Medium.Radios(id) {
			state = append(state, uint64(radio.Channel()))
		}
	}
	return state
}
