package campaign

import (
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"unsafe"
)

// headroom is the garbage that may gather between collections, beyond what Go allows.
const headroom = 32 << 20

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
		preferHugePages(untouched(3 * headroom))
		ballast = untouched(headroom)
		runtime.GC()
		runtime.KeepAlive(ballast)
		debug.SetGCPercent(percent)
	})
}

// untouched allocates without clearing. If the block begins where other objects have been, make clears all of it, and
// so takes all its pages from the kernel.
func untouched(size int) []byte {
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	return unsafe.Slice(unsafe.StringData(b.String()), size)
}
