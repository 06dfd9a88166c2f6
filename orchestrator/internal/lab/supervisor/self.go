//go:build linux

package supervisor

import (
	"os"
	"runtime/debug"
	"sync"
)

// nameProcess replaces the name "exe" that a start through program.SelfPath gives.
func nameProcess(name string) { _ = os.WriteFile("/proc/self/comm", []byte(name), 0) }

// collectSeldom is for a process that copies every packet and keeps few. A user who has set GOGC or GOMEMLIMIT gets just that.
var collectSeldom = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(400)
	}
})
