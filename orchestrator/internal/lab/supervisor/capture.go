//go:build linux

package supervisor

import (
	"errors"
	"fmt"
	"net"

	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/pcap"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/scenario/topology"
)

// captureBacklog is how many frames wait for a slow reader. The model never does.
const captureBacklog = 8192

// capture streams frames until the reader hangs up or has had its count.
func (l *lab) capture(request control.Request, conn net.Conn) error {
	if l.hub != nil {
		return errors.New(topology.NoCapture)
	}
	view := pcap.View{Channel: request.Channel}
	if request.Node != "" {
		id, err := l.topology.FindNode(request.Node)
		if err != nil {
			return err
		}
		view.Node = &id
	}
	blocks, lost := make(chan []byte, captureBacklog), 0
	var stop func()
	started := l.call(func() {
		stop = l.Network.Medium.Monitor(func(s *air.Sighting) {
			if view.Shows(s) {
				select {
				case blocks <- view.Packet(l.Network.Addresses.Dress(s), l.loop.Origin()):
				default:
					lost++
				}
			}
		})
	})
	if !started {
		return errClosing
	}
	defer l.call(func() {
		if stop(); lost > 0 {
			l.warn(fmt.Sprintf("a capture lacks %d frames, because its reader was too slow", lost))
		}
	})

	hungUp := hangUp(conn)
	_, err := conn.Write(append([]byte("{}"), pcap.Header()...))
	for count := 0; err == nil && (request.Count == 0 || count < request.Count); count++ {
		select {
		case block := <-blocks:
			_, err = conn.Write(block)
		case <-hungUp:
			return nil
		case <-l.life.Done():
			return nil
		}
	}
	return nil
}
