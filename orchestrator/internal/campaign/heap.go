package campaign

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// headroom is the garbage that may gather between collections, beyond what Go allows.
const headroom = 16 << 20

var (
	heapPrepared sync.Once
	// ballast counts as live, which raises the collector's threshold. Its pages are never touched.
	ballast []byte
)

// PrepareHeap suits the process's memory to runs, and does the more good the earlier it is called. They keep little,
// so the collector would run all the time, and a short one spends a quarter of its time on page faults. A user who
// has set GOGC or GOMEMLIMIT gets just that.
func PrepareHeap() {
	heapPrepared.Do(func() {
		if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
			return
		}
		percent := debug.SetGCPercent(-1)
		// Go fills its heap from the lowest address, so once this has been freed it is where the next objects go.
		preferHugePages(make([]byte, 4*headroom))
		ballast = make([]byte, headroom)
		runtime.GC()
		debug.SetGCPercent(percent)
	})
}
