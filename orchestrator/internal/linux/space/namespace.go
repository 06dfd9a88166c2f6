//go:build linux

// Package space makes and enters network namespaces, and finds the processes in
// them. A lab's namespaces have no names and no mounts: one lasts only while the
// supervisor or a process inside holds it, so none can be left behind empty.
package space

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/containernetworking/plugins/pkg/ip"
	"github.com/containernetworking/plugins/pkg/ns"
	"github.com/containernetworking/plugins/pkg/utils/sysctl"
	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"
)

// Namespace is an open network namespace.
type Namespace struct {
	handle ns.NetNS
	// process is the folder under /proc of the one that it was joined by. Unlike an id, it never leads to another.
	process *os.File
	// Links configures it, from any goroutine.
	Links *netlink.Handle
}

// Create returns a new, empty namespace.
func Create() (*Namespace, error) {
	return open(func() (ns.NetNS, error) {
		made, err := netns.New()
		if err != nil {
			return nil, fmt.Errorf("cannot create a network namespace: %w", err)
		}
		defer made.Close()
		return ns.GetCurrentNS()
	})
}

// Join opens the namespace of a process. It refuses the machine's own.
func Join(pid int) (*Namespace, error) {
	process, err := os.Open(fmt.Sprint("/proc/", pid))
	if err != nil {
		return nil, err
	}
	n, err := open(func() (ns.NetNS, error) {
		handle, err := ns.GetNS(fmt.Sprintf("/proc/%d/ns/net", pid))
		if err != nil {
			return nil, err
		}
		own, err := netns.GetFromPid(os.Getpid())
		if err != nil {
			return handle, err
		}
		defer own.Close()
		if own.Equal(netns.NsHandle(handle.Fd())) {
			return handle, errors.New("its process is in this machine's own network namespace")
		}
		return handle, handle.Set()
	})
	if err != nil {
		return nil, errors.Join(err, process.Close())
	}
	n.process = process
	return n, nil
}

func open(enter func() (ns.NetNS, error)) (*Namespace, error) {
	n := &Namespace{}
	err := onSpareThread(func() (err error) {
		if n.handle, err = enter(); err == nil {
			n.Links, err = netlink.NewHandle(unix.NETLINK_ROUTE)
		}
		return err
	})
	if err != nil {
		if n.handle != nil {
			_ = n.handle.Close()
		}
		return nil, err
	}
	return n, nil
}

// Descriptor returns the number under which this process holds the namespace.
func (n *Namespace) Descriptor() int { return int(n.handle.Fd()) }

// Do runs f inside the namespace. What f opens or starts stays there. Unlike ns.NetNS.Do it never switches
// the thread back, which a user namespace forbids, and so f may also change the thread's mounts.
func (n *Namespace) Do(f func() error) error {
	return onSpareThread(func() error {
		if err := n.handle.Set(); err != nil {
			return fmt.Errorf("cannot enter a network namespace: %w", err)
		}
		return f()
	})
}

// Socket opens one inside the namespace. It does not block.
func (n *Namespace) Socket(family, kind, protocol int) (fd int, err error) {
	err = n.Do(func() (err error) {
		fd, err = unix.Socket(family, kind|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, protocol)
		return err
	})
	return fd, err
}

// Tune applies settings such as "ipv4/ip_forward=1" under /proc/sys/net. Those
// that the kernel lacks are passed over.
func (n *Namespace) Tune(settings ...string) error {
	return n.Do(func() error {
		for _, setting := range settings {
			key, value, _ := strings.Cut(setting, "=")
			if _, err := sysctl.Sysctl("net/"+key, value); err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
		return nil
	})
}

// Pair makes a veth pair. Its end in this namespace is still down, and that in the other is up.
func (n *Namespace) Pair(name, mac string, mtu int, other *Namespace, otherName string) (otherIndex int, err error) {
	err = n.Do(func() error {
		far, _, err := ip.SetupVethWithName(name, otherName, mtu, mac, other.handle)
		otherIndex = far.Index
		return err
	})
	if err != nil {
		return 0, err
	}
	// That end is made with none, of which the kernel's log complains when it gets a queue.
	const usualQueue = 1000
	return otherIndex, other.Links.LinkSetTxQLen(&netlink.Device{LinkAttrs: netlink.LinkAttrs{Index: otherIndex}}, usualQueue)
}

// SocketLines returns a line for each socket in some tables under /proc/net, such as "udp6".
func (n *Namespace) SocketLines(tables ...string) (lines [][]byte) {
	_ = n.Do(func() error {
		for _, table := range tables {
			text, _ := os.ReadFile("/proc/thread-self/net/" + table)
			_, rows, _ := bytes.Cut(text, []byte("\n")) // the first is a heading
			lines = slices.AppendSeq(lines, bytes.Lines(rows))
		}
		return nil
	})
	return lines
}

// Sockets counts them.
func (n *Namespace) Sockets(tables ...string) int { return len(n.SocketLines(tables...)) }

// Net returns a prefix as the netlink package takes it.
func Net(prefix netip.Prefix) *net.IPNet {
	return &net.IPNet{IP: prefix.Addr().AsSlice(), Mask: net.CIDRMask(prefix.Bits(), prefix.Addr().BitLen())}
}

// Close lets go of the namespace.
func (n *Namespace) Close() {
	n.Links.Close()
	_, _ = n.handle.Close(), n.process.Close()
}

// onSpareThread runs f on a thread that ends with it, so that no other goroutine
// ever runs in a namespace that f has entered.
func onSpareThread(f func() error) error {
	done := make(chan error)
	go func() {
		runtime.LockOSThread()
		if unix.Gettid() != os.Getpid() {
			done <- f()
			return
		}
		// The main thread never ends, and /proc shows its namespace as the process's.
		done <- onSpareThread(f)
		runtime.UnlockOSThread()
	}()
	return <-done
}
