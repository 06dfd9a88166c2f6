//go:build linux

package supervisor

import (
	"context"
	"errors"
	"net/netip"
	"os"
	"strings"
	"time"

	"meshlab/orchestrator/internal/linux/batman"
)

// KeepBatman is the main function of the program that the preset batman-adv runs in each node.
func KeepBatman(ctx context.Context, algorithm, interval string) error {
	nameProcess("meshlab-batman")
	n := batman.Node{Algorithm: algorithm, Radios: strings.Fields(os.Getenv("MESHLAB_RADIOS")), Gateway: os.Getenv("MESHLAB_GATEWAY") == "true", IPv6: os.Getenv("MESHLAB_ADDRESS6") != ""}
	var err error
	if n.Address, err = netip.ParseAddr(os.Getenv("MESHLAB_ADDRESS")); err != nil {
		return errors.New("this is not a node of a lab")
	}
	if n.Interval, err = time.ParseDuration(interval); err != nil {
		return err
	}
	return batman.Keep(ctx, n)
}
