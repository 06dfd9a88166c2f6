//go:build linux

package guest

import (
	"fmt"
	"os"
	"strconv"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A timerfd is the kernel's, but is never started: meshlab sets its count. Its interval, which then has no other use,
// holds a number by which it is known through dup and fork. A copy of meshlab's own would keep it from being closed.

const setTicks = 0x40085400 // TFD_IOC_SET_TICKS

func (d *descriptor) timerNumber() (number int64, isTimer bool) {
	var s unix.ItimerSpec
	err := unix.TimerfdGettime(d.fd, &s)
	return s.Interval.Nano(), err == nil
}

func (t *thread) timerfdSettime() {
	m, d := t.machine, t.descriptor(t.number(0))
	number, isTimer := d.timerNumber()
	if !isTimer {
		t.proceed()
		return
	}
	if m.timerFiles[number] == nil {
		m.lastTimer++
		number = m.lastTimer
		m.timerFiles[number] = m.newAlarm(func(times int64) { m.ringTimerFile(number, times) })
	}
	_ = unix.TimerfdSettime(d.fd, 0, &unix.ItimerSpec{Interval: unix.NsecToTimespec(number)}, nil) // this clears the count
	clock := t.clockFor(0)
	if clock != fromNow {
		clock = int(d.info().integer("clockid", 10))
	}
	t.exchange(m.timerFiles[number], 2, time.Nanosecond, clock)
}

func (t *thread) timerfdGettime() {
	number, _ := t.descriptor(t.number(0)).timerNumber()
	if a := t.machine.timerFiles[number]; a != nil {
		store(t, t.address(1), a.get(time.Nanosecond))
		t.reply(0)
	} else {
		t.proceed()
	}
}

func (m *Machine) ringTimerFile(number, times int64) {
	d := m.findTimerFile(number)
	if d == nil {
		m.timerFiles[number].timer.Stop()
		delete(m.timerFiles, number)
		return
	}
	ticks := uint64(times)
	if Ready([]unix.PollFd{{Fd: int32(d.fd), Events: unix.POLLIN}}) {
		ticks += d.info().integer("ticks", 10)
	}
	ioctl(d.fd, setTicks, unsafe.Pointer(&ticks))
	m.Nudge()
}

// findTimerFile looks among the borrowed descriptors, and then among all. It returns nil once the last is closed.
func (m *Machine) findTimerFile(number int64) *descriptor {
	is := func(d *descriptor) bool {
		if d.kind != messages || d.family != 0 {
			return false
		}
		found, _ := d.timerNumber()
		return found == number
	}
	for _, p := range m.processes {
		for _, d := range p.descriptors {
			if is(d) {
				return d
			}
		}
	}
	for _, p := range m.processes {
		folder := fmt.Sprintf("/proc/%d/fd/", p.threads[0].id)
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			fd, _ := strconv.Atoi(entry.Name())
			if path, _ := os.Readlink(folder + entry.Name()); path == "anon_inode:[timerfd]" && is(p.threads[0].descriptor(fd)) {
				return p.descriptors[fd]
			}
		}
	}
	return nil
}
