//go:build linux

package space

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/containernetworking/plugins/pkg/utils/sysctl"
)

// TrueRoot reports whether this process is root on the machine, and not only in a user namespace.
func TrueRoot() bool {
	mapping, err := os.ReadFile("/proc/self/uid_map")
	return os.Geteuid() == 0 && (err != nil || strings.Contains(string(mapping), "4294967295"))
}

// NeighbourLimit returns how many ARP entries all namespaces may have together. Only the machine's first namespace shows it.
func NeighbourLimit() (limit int, known bool) {
	value, _ := sysctl.Sysctl("net/ipv4/neigh/default/gc_thresh3")
	limit, err := strconv.Atoi(value)
	return limit, err == nil
}

// RaiseNeighbourLimit returns the command that does so.
func RaiseNeighbourLimit(to int) string {
	return fmt.Sprintf("sysctl net.ipv4.neigh.default.gc_thresh3=%d net.ipv6.neigh.default.gc_thresh3=%[1]d", to)
}
