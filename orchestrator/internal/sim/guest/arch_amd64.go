//go:build linux

package guest

import (
	"time"

	"golang.org/x/sys/unix"
)

// All that depends on the architecture is here: the numbers of the calls, and the machine code of the clock.

const architecture, lastKnownCall = unix.AUDIT_ARCH_X86_64, 469

const setOwner = 0x8901 // FIOSETOWN

// firstCalls are those that a new thread makes before it runs any code of the program's.
var firstCalls = []int32{unix.SYS_RSEQ, unix.SYS_SET_ROBUST_LIST, unix.SYS_GETTID, unix.SYS_ARCH_PRCTL}

var calls map[int32]call

func init() { // since serving a call may name one
	calls = map[int32]call{
		// Clocks, sleeps and timers.
		unix.SYS_CLOCK_GETTIME:    {"clock_gettime", (*thread).clockGettime, nil},
		unix.SYS_GETTIMEOFDAY:     {"gettimeofday", (*thread).gettimeofday, nil},
		unix.SYS_TIME:             {"time", (*thread).time, nil},
		unix.SYS_TIMES:            {"times", (*thread).times, nil},
		unix.SYS_NANOSLEEP:        {"nanosleep", (*thread).nanosleep, nil},
		unix.SYS_CLOCK_NANOSLEEP:  {"clock_nanosleep", (*thread).clockNanosleep, nil},
		unix.SYS_ALARM:            {"alarm", (*thread).alarm, nil},
		unix.SYS_SETITIMER:        {"setitimer", (*thread).setitimer, nil},
		unix.SYS_GETITIMER:        {"getitimer", (*thread).getitimer, nil},
		unix.SYS_TIMER_CREATE:     {"timer_create", (*thread).timerCreate, nil},
		unix.SYS_TIMERFD_SETTIME:  {"timerfd_settime", (*thread).timerfdSettime, nil},
		unix.SYS_TIMERFD_GETTIME:  {"timerfd_gettime", (*thread).timerfdGettime, nil},
		unix.SYS_SCHED_YIELD:      {"sched_yield", (*thread).yield, nil},
		unix.SYS_TIMER_SETTIME:    {"timer_settime", onTimer((*thread).timerSettime), nil},
		unix.SYS_TIMER_GETTIME:    {"timer_gettime", onTimer((*thread).timerGettime), nil},
		unix.SYS_TIMER_GETOVERRUN: {"timer_getoverrun", onTimer((*thread).timerGetoverrun), nil},
		unix.SYS_TIMER_DELETE:     {"timer_delete", onTimer((*thread).timerDelete), nil},

		// Chance, and the state of the machine.
		unix.SYS_GETRANDOM:         {"getrandom", (*thread).getrandom, nil},
		unix.SYS_GETRUSAGE:         {"getrusage", (*thread).getrusage, nil},
		unix.SYS_SYSINFO:           {"sysinfo", (*thread).sysinfo, nil},
		unix.SYS_GETCPU:            {"getcpu", (*thread).getcpu, nil},
		unix.SYS_SCHED_GETAFFINITY: {"sched_getaffinity", (*thread).getaffinity, nil},
		unix.SYS_RSEQ:              {"rseq", absent, nil},
		unix.SYS_SETSOCKOPT:        {"setsockopt", (*thread).setsockopt, among(2, unix.SO_TIMESTAMP_OLD, unix.SO_TIMESTAMPNS_OLD, unix.SO_TIMESTAMPING_OLD, unix.SO_TIMESTAMP_NEW, unix.SO_TIMESTAMPNS_NEW, unix.SO_TIMESTAMPING_NEW)},
		unix.SYS_IOCTL:             {"ioctl", (*thread).ioctl, among(1, unix.SIOCGSTAMP, unix.SIOCGSTAMPNS, unix.SIOCSPGRP, setOwner)},
		unix.SYS_FCNTL:             {"fcntl", (*thread).askForSIGIO, among(1, unix.F_SETOWN, unix.F_SETOWN_EX)},

		// Descriptors.
		unix.SYS_SELECT:       {"select", (*thread).plainSelect, nil},
		unix.SYS_PSELECT6:     {"pselect6", (*thread).pselect, nil},
		unix.SYS_POLL:         {"poll", (*thread).plainPoll, nil},
		unix.SYS_PPOLL:        {"ppoll", (*thread).ppoll, nil},
		unix.SYS_EPOLL_WAIT:   {"epoll_wait", (*thread).epollWait, nil},
		unix.SYS_EPOLL_PWAIT:  {"epoll_pwait", (*thread).epollPwait, nil},
		unix.SYS_EPOLL_PWAIT2: {"epoll_pwait2", (*thread).epollPwait2, nil},
		unix.SYS_BIND:         {"bind", (*thread).bind, nil},
		unix.SYS_CONNECT:      {"connect", (*thread).connect, nil},
		unix.SYS_CLOSE_RANGE:  {"close_range", (*thread).closeRange, nil},
		unix.SYS_READ:         {"read", reading(oneBuffer, noFlags), nil},
		unix.SYS_PREAD64:      {"pread64", reading(oneBuffer, noFlags), nil},
		unix.SYS_READV:        {"readv", reading(bufferList, noFlags), nil},
		unix.SYS_PREADV:       {"preadv", reading(bufferList, noFlags), nil},
		unix.SYS_PREADV2:      {"preadv2", reading(bufferList, noFlags), nil},
		unix.SYS_ACCEPT:       {"accept", reading(noBuffers, noFlags), nil},
		unix.SYS_ACCEPT4:      {"accept4", reading(noBuffers, noFlags), nil},
		unix.SYS_RECVFROM:     {"recvfrom", reading(noBuffers, 3), &condition{argument: 3, without: unix.MSG_DONTWAIT}},
		unix.SYS_RECVMMSG:     {"recvmmsg", reading(noBuffers, 3), &condition{argument: 3, without: unix.MSG_DONTWAIT}},
		unix.SYS_RECVMSG:      {"recvmsg", reading(noBuffers, 2), &condition{argument: 2, without: unix.MSG_DONTWAIT}},
		unix.SYS_WRITE:        {"write", writing(oneBuffer, noFlags), nil},
		unix.SYS_WRITEV:       {"writev", writing(bufferList, noFlags), nil},
		unix.SYS_PWRITEV2:     {"pwritev2", writing(bufferList, noFlags), nil},
		unix.SYS_SENDTO:       {"sendto", writing(oneBuffer, 3), nil},
		unix.SYS_SENDMSG:      {"sendmsg", writing(message, 2), nil},
		unix.SYS_SENDMMSG:     {"sendmmsg", writing(noBuffers, 3), nil},
		unix.SYS_CLOSE:        {"close", closing(0), nil},
		unix.SYS_DUP2:         {"dup2", closing(1), nil},
		unix.SYS_DUP3:         {"dup3", closing(1), nil},
		unix.SYS_SPLICE:       {"splice", absent, nil},
		unix.SYS_TEE:          {"tee", absent, nil},
		unix.SYS_VMSPLICE:     {"vmsplice", absent, nil},
		unix.SYS_SENDFILE:     {"sendfile", absent, nil},

		// Threads and processes.
		unix.SYS_CLONE:           {"clone", func(t *thread) { t.clone(t.call.args[0]) }, nil},
		unix.SYS_FORK:            {"fork", func(t *thread) { t.clone(0) }, nil},
		unix.SYS_VFORK:           {"vfork", func(t *thread) { t.clone(unix.CLONE_VM | unix.CLONE_VFORK) }, nil},
		unix.SYS_CLONE3:          {"clone3", absent, nil},
		unix.SYS_SET_ROBUST_LIST: {"set_robust_list", (*thread).proceed, nil},
		unix.SYS_GETTID:          {"gettid", (*thread).proceed, nil},
		unix.SYS_ARCH_PRCTL:      {"arch_prctl", (*thread).proceed, nil},
		unix.SYS_EXECVE:          {"execve", (*thread).exec, nil},
		unix.SYS_EXECVEAT:        {"execveat", (*thread).exec, nil},
		unix.SYS_EXIT:            {"exit", (*thread).exitThread, nil},
		unix.SYS_EXIT_GROUP:      {"exit_group", (*thread).exitProcess, nil},
		unix.SYS_WAIT4:           {"wait4", (*thread).wait4, nil},
		unix.SYS_WAITID:          {"waitid", (*thread).waitid, nil},
		unix.SYS_FUTEX:           {"futex", (*thread).futex, nil},

		// Signals.
		unix.SYS_KILL:              {"kill", (*thread).kill, nil},
		unix.SYS_PIDFD_SEND_SIGNAL: {"pidfd_send_signal", (*thread).pidfdSendSignal, nil},
		unix.SYS_PAUSE:             {"pause", (*thread).pause, nil},
		unix.SYS_TKILL:             {"tkill", signalling(0), nil},
		unix.SYS_RT_SIGQUEUEINFO:   {"rt_sigqueueinfo", (*thread).kill, nil},
		unix.SYS_TGKILL:            {"tgkill", signalling(1), nil},
		unix.SYS_RT_TGSIGQUEUEINFO: {"rt_tgsigqueueinfo", signalling(1), nil},
		unix.SYS_RT_SIGSUSPEND:     {"rt_sigsuspend", (*thread).sigsuspend, nil},
		unix.SYS_RT_SIGTIMEDWAIT:   {"rt_sigtimedwait", (*thread).sigtimedwait, nil},
		unix.SYS_SIGNALFD:          {"signalfd", (*thread).signalfd, nil},
		unix.SYS_SIGNALFD4:         {"signalfd4", (*thread).signalfd, nil},

		// These mark the run. No program may set the machine's clock.
		unix.SYS_SETTIMEOFDAY:    {"settimeofday", uncovered(unix.EPERM), nil},
		unix.SYS_CLOCK_SETTIME:   {"clock_settime", uncovered(unix.EPERM), nil},
		unix.SYS_ADJTIMEX:        {"adjtimex", uncovered(unix.EPERM), nil},
		unix.SYS_CLOCK_ADJTIME:   {"clock_adjtime", uncovered(unix.EPERM), nil},
		unix.SYS_IO_URING_SETUP:  {"io_uring_setup", uncovered(unix.ENOSYS), nil},
		unix.SYS_IO_SETUP:        {"io_setup", uncovered(unix.ENOSYS), nil},
		unix.SYS_FUTEX_WAITV:     {"futex_waitv", uncovered(unix.ENOSYS), nil},
		unix.SYS_FUTEX_WAIT:      {"futex_wait", uncovered(unix.ENOSYS), nil},
		unix.SYS_FUTEX_WAKE:      {"futex_wake", uncovered(unix.ENOSYS), nil},
		unix.SYS_FUTEX_REQUEUE:   {"futex_requeue", uncovered(unix.ENOSYS), nil},
		unix.SYS_PERF_EVENT_OPEN: {"perf_event_open", uncovered(unix.ENOSYS), nil},
		unix.SYS_PTRACE:          {"ptrace", uncovered(unix.ENOSYS), nil},
		unix.SYS_USERFAULTFD:     {"userfaultfd", uncovered(unix.ENOSYS), nil},
		unix.SYS_SEMOP:           {"semop", uncovered(0), nil},
		unix.SYS_SEMTIMEDOP:      {"semtimedop", uncovered(0), nil},
		unix.SYS_MSGRCV:          {"msgrcv", uncovered(0), nil},
		unix.SYS_MSGSND:          {"msgsnd", uncovered(0), nil},
		unix.SYS_MQ_TIMEDRECEIVE: {"mq_timedreceive", uncovered(0), nil},
		unix.SYS_MQ_TIMEDSEND:    {"mq_timedsend", uncovered(0), nil},
		unix.SYS_MQ_NOTIFY:       {"mq_notify", uncovered(0), nil},

		// These are left to the kernel, and end the run if they block.
		unix.SYS_OPEN:   {"open", nil, nil},
		unix.SYS_OPENAT: {"openat", nil, nil},
		unix.SYS_FLOCK:  {"flock", nil, nil},
	}
}

// epollEvent returns a struct epoll_event, which is packed here.
func epollEvent(events uint32, data uint64) [12]byte {
	return [12]byte(native.AppendUint64(native.AppendUint32(nil, events), data))
}

// jump returns the instruction that goes so far ahead of its own start.
func jump(distance int) []byte {
	const size = 5
	return native.AppendUint32([]byte{0xe9}, uint32(distance-size))
}

// vdsoFunctions returns their code by name. The word at clockAt holds the monotonic time in nanoseconds.
func vdsoFunctions(clockAt address, epoch time.Duration) map[string]string {
	long := func(n uint32) string { return string(native.AppendUint32(nil, n)) }
	quad := func(n uint64) string { return string(native.AppendUint64(nil, n)) }
	wall := "\x49\xb8" + quad(uint64(epoch)) // mov r8, epoch
	// read moves the clock on, adds r8, and leaves the seconds in rax and the nanoseconds in rdx.
	read := "\x48\xb9" + quad(uint64(clockAt)) + // mov rcx, clockAt
		"\x48\x81\x01" + long(uint32(readingTime)) + // add qword [rcx], readingTime
		"\x48\x8b\x01" + // mov rax, [rcx]
		"\x4c\x01\xc0" + // add rax, r8
		"\x31\xd2" + // xor edx, edx
		"\xb9" + long(uint32(time.Second)) + // mov ecx, 1e9
		"\x48\xf7\xf1" // div rcx
	call := func(number uint32) string { return "\xb8" + long(number) + "\x0f\x05\xc3" } // mov eax, number; syscall; ret
	const succeed = "\x31\xc0\xc3"                                                       // xor eax, eax; ret
	return map[string]string{
		"clock_gettime": "\x83\xff" + string(rune(lastClock)) + "\x76\x08" + call(unix.SYS_CLOCK_GETTIME) + // cmp edi, lastClock; jbe past the call
			wall + "\xb8" + long(wallClocks) + "\x0f\xa3\xf8" + // mov eax, wallClocks; bt eax, edi
			"\x72\x03\x45\x31\xc0" + read + // jc past; xor r8d, r8d
			"\x48\x89\x06\x48\x89\x56\x08" + succeed, // mov [rsi], rax; mov [rsi+8], rdx
		"gettimeofday": wall + read + "\x48\x85\xff\x74\x12" + // test rdi, rdi; jz succeed
			"\x48\x89\x07\x89\xd0\x31\xd2" + // mov [rdi], rax; mov eax, edx; xor edx, edx
			"\xb9" + long(1000) + "\xf7\xf1\x48\x89\x47\x08" + succeed, // mov ecx, 1000; div ecx; mov [rdi+8], rax
		"time":      wall + read + "\x48\x85\xff\x74\x03\x48\x89\x07\xc3", // test rdi, rdi; jz past; mov [rdi], rax; ret
		"getcpu":    call(unix.SYS_GETCPU),
		"getrandom": "\x48\xc7\xc0\xda\xff\xff\xff\xc3", // mov rax, -ENOSYS; ret
	}
}
