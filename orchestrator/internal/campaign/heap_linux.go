package campaign

import "golang.org/x/sys/unix"

// preferHugePages is a hint, which a kernel without them refuses.
func preferHugePages(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
