package netstack

import (
	"gvisor.dev/gvisor/pkg/tcpip"
	"gvisor.dev/gvisor/pkg/tcpip/header"
	"gvisor.dev/gvisor/pkg/tcpip/stack"

	"meshlab/orchestrator/internal/run/traffic"
)

// link is a Stack's only interface. It carries bare IP packets.
type link struct {
	stack      *Stack
	dispatcher stack.NetworkDispatcher
}

func (l *link) WritePackets(packets stack.PacketBufferList) (int, tcpip.Error) {
	l.stack.mu.Lock()
	defer l.stack.mu.Unlock()
	for _, buffered := range packets.AsSlice() {
		packet := l.stack.spare(buffered.Size())
		views, unused := buffered.AsViewList()
		for view := views.Front(); view != nil; view = view.Next() {
			skipped := min(unused, view.Size())
			packet, unused = append(packet, view.AsSlice()[skipped:]...), unused-skipped
		}
		l.stack.output = append(l.stack.output, packet)
	}
	return packets.Len(), nil
}

// MTU gives segments of traffic.SegmentSize: gVisor leaves room for the longest options in each.
func (*link) MTU() uint32 {
	return traffic.SegmentSize + header.IPv4MinimumSize + header.TCPHeaderMaximumSize
}

// Capabilities leaves TCP's checksum unchecked: the air delivers a frame intact or not at all.
func (*link) Capabilities() stack.LinkEndpointCapabilities { return stack.CapabilityRXChecksumOffload }

func (l *link) Attach(dispatcher stack.NetworkDispatcher) { l.dispatcher = dispatcher }
func (l *link) IsAttached() bool                          { return l.dispatcher != nil }

func (*link) SetMTU(uint32)                           {}
func (*link) MaxHeaderLength() uint16                 { return 0 }
func (*link) LinkAddress() tcpip.LinkAddress          { return "" }
func (*link) SetLinkAddress(tcpip.LinkAddress)        {}
func (*link) Wait()                                   {}
func (*link) ARPHardwareType() header.ARPHardwareType { return header.ARPHardwareNone }
func (*link) AddHeader(*stack.PacketBuffer)           {}
func (*link) ParseHeader(*stack.PacketBuffer) bool    { return true }
func (*link) Close()                                  {}
func (*link) SetOnCloseAction(func())                 {}
