//go:build linux

package guest

import (
	"bytes"
	"debug/elf"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// The vDSO lets a program read the time without a call. Each program gets a copy that reads it from a word in the
// program's own memory: the last of its stack, which Linux leaves unused.

// The entries of the auxiliary vector.
const auxRandom, auxFileName, auxVDSO = 25, 31, 33

// ownVDSO returns this process's, which is the same as every other's.
var ownVDSO = sync.OnceValues(func() (v vdso, err error) {
	regions, _ := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(regions)) {
		var from, to int64
		if _, _ = fmt.Sscanf(line, "%x-%x", &from, &to); strings.HasSuffix(line, "[vdso]\n") {
			v.image = make([]byte, to-from)
			err = withMemory(os.Getpid(), func(memory *os.File) error {
				_, err := memory.ReadAt(v.image, from)
				return err
			})
		}
	}
	if v.image == nil || err != nil {
		return v, err
	}
	parsed, err := elf.NewFile(bytes.NewReader(v.image))
	if err == nil {
		v.symbols, err = parsed.DynamicSymbols()
	}
	return v, err
})

// vdso is empty on a machine that has none. Programs then make the calls.
type vdso struct {
	image   []byte
	symbols []elf.Symbol
}

// patched has the new functions at the end, where only padding and section headers are.
func (v vdso) patched(clockAt address, epoch time.Duration) []byte {
	image, free, bodies := bytes.Clone(v.image), len(v.image), vdsoFunctions(clockAt, epoch)
	for _, symbol := range v.symbols {
		if body, replaced := bodies[strings.TrimPrefix(symbol.Name, "__vdso_")]; replaced {
			free -= len(body)
			copy(image[free:], body)
			copy(image[symbol.Value:], jump(free-int(symbol.Value)))
		}
	}
	return image
}

func withMemory(id int, use func(*os.File) error) error {
	memory, err := os.OpenFile(fmt.Sprintf("/proc/%d/mem", id), os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer memory.Close()
	return use(memory)
}

// adoptProgram gives a new program its clock, and the random bytes that the kernel has put on its stack.
// It reports whether the program is new.
func (t *thread) adoptProgram() (fresh bool, err error) {
	own, err := ownVDSO()
	vector, _ := os.ReadFile(fmt.Sprintf("/proc/%d/auxv", t.id))
	aux := map[uint64]address{}
	for entry := range slices.Chunk(vector, 16) {
		aux[native.Uint64(entry)] = address(native.Uint64(entry[8:]))
	}
	name := t.peek(aux[auxFileName], unix.PathMax) // it is read up to the stack's end
	clockAt := aux[auxFileName] + address(bytes.IndexByte(name, 0)+1)
	if err != nil || load[uint64](t, clockAt) != 0 {
		return false, err
	}
	t.clockAt = clockAt
	t.writeClock()
	t.poke(aux[auxRandom], t.machine.draw(16))
	t.flush()
	return true, withMemory(int(t.id), func(memory *os.File) error {
		_, err := memory.WriteAt(own.patched(clockAt, t.machine.world.epoch), int64(aux[auxVDSO]))
		return err
	})
}
