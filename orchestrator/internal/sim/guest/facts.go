//go:build linux

package guest

import (
	"fmt"
	"time"

	"golang.org/x/sys/unix"
)

// These calls tell of the machine, which is to be the same wherever and whenever a run is made: it has one core, is
// idle, and uses no time.

func (t *thread) getrandom() {
	const most = 1 << 20
	t.reply(int64(t.scatter([]span{{t.address(0), t.call.args[1]}}, t.machine.draw(min(t.size(1), most)))))
}

func (t *thread) getrusage() {
	store(t, t.address(1), unix.Rusage{})
	t.reply(0)
}

func (t *thread) sysinfo() {
	var actual, told unix.Sysinfo_t
	_ = unix.Sysinfo(&actual)
	told.Totalram, told.Freeram, told.Unit, told.Procs = actual.Totalram, actual.Totalram, actual.Unit, 1
	store(t, t.address(0), told)
	store(t, t.address(0), int64(t.tell(unix.CLOCK_BOOTTIME)/time.Second))
	t.reply(0)
}

func (t *thread) getaffinity() {
	store(t, t.address(2), uint64(1))
	t.reply(8)
}

func (t *thread) getcpu() {
	store(t, t.address(0), uint32(0))
	store(t, t.address(1), uint32(0))
	t.reply(0)
}

// setsockopt is reported for the options that ask for the kernel's times of arrival. A program that gets none
// falls back on its clock.
func (t *thread) setsockopt() {
	if t.number(1) == unix.SOL_SOCKET {
		t.reply(0)
	} else {
		t.proceed()
	}
}

// ioctl is reported for the time of a socket's last packet, and for signals on input.
func (t *thread) ioctl() {
	switch uint32(t.number(1)) {
	case unix.SIOCGSTAMP:
		t.timeOfDay(t.address(2), time.Microsecond)
	case unix.SIOCGSTAMPNS:
		t.timeOfDay(t.address(2), time.Nanosecond)
	default:
		t.askForSIGIO()
	}
}

func (t *thread) askForSIGIO() {
	t.unrepeatable("calls %s to get SIGIO", nameOf(t.call.number))
	t.proceed()
}

// madeUp has the files whose text follows the model.
var madeUp = map[string]func(t *thread) []byte{
	"/proc/uptime": func(t *thread) []byte {
		return fmt.Appendf(nil, "%.2f %.2[1]f\n", t.tell(unix.CLOCK_BOOTTIME).Seconds())
	},
	"/proc/loadavg":                func(*thread) []byte { return []byte("0.00 0.00 0.00 1/1 1\n") },
	"/proc/sys/kernel/random/uuid": func(t *thread) []byte { return uuid(t.machine.draw(16)) },
	"/proc/sys/kernel/random/boot_id": func(t *thread) []byte {
		return uuid(native.AppendUint64(make([]byte, 8), uint64(t.machine.world.seed)))
	},
}

func uuid(b []byte) []byte {
	b[6], b[8] = b[6]&0x0f|0x40, b[8]&0x3f|0x80 // version 4 of RFC 9562
	return fmt.Appendf(nil, "%x-%x-%x-%x-%x\n", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

// telltales are files that show the real clock or chance, and have no stand-in.
var telltales = []string{"/proc/stat", "/proc/timer_list", "/proc/interrupts", "/proc/schedstat", "/proc/driver/rtc", "/sys/class/rtc", "/dev/rtc", "/dev/hwrng", "/dev/ptp"}
