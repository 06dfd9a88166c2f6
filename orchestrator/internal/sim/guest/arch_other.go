//go:build linux && !amd64

package guest

import "time"

// calls is nil where virtual time has no programs. See arch_amd64.go for what an architecture needs.
var (
	calls      map[int32]call
	firstCalls []int32
)

const architecture, lastKnownCall = 0, 0

func epollEvent(uint32, uint64) (none [0]byte) { return none }

func jump(int) []byte { return nil }

func vdsoFunctions(address, time.Duration) map[string]string { return nil }
