//go:build linux

package guest

import (
	"bytes"
	"fmt"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"meshlab/orchestrator/internal/linux/program"
)

// Task is a program to start.
type Task struct {
	// Furnish is called on the thread that is to start it, inside the world and the host. It may change the mounts.
	Furnish func() (path string, env []string, err error)
	Args    []string
	// Polls says that recvmsg and sendmsg never block it, and that it binds its sockets. They then need not be
	// reported, and they are most of a daemon's calls.
	Polls bool
	// Ended takes nil after the status 0. It is not called once the command has been asked to stop.
	Ended func(c *Command, cause error)
}

// Command is a task that has been started, with all the processes that come of it.
type Command struct {
	// LastLine is that of its output.
	LastLine string

	machine *Machine
	task    Task
	leader  child
	// listener reports the calls of all its processes, and output is the far end of what they write to.
	listener, output int
	unfinished       []byte
	processes        int
	// gone is set by Stop.
	gone func()
}

// Start runs a task from the machine's next turn on.
func (m *Machine) Start(task Task) (*Command, error) {
	var pipe [2]int
	id, err := m.world.chooseID()
	if err == nil {
		err = unix.Pipe2(pipe[:], unix.O_CLOEXEC)
	}
	if err != nil {
		return nil, err
	}
	defer unix.Close(pipe[1])
	c := &Command{machine: m, task: task, output: pipe[0], listener: -1, processes: 1}
	err = m.host.Enter(func() error {
		if err := m.world.first.enter(); err != nil {
			return fmt.Errorf("cannot enter the run's namespaces: %w", err)
		}
		path, env, err := task.Furnish()
		if err == nil {
			c.leader, err = fork(0, pipe[1], func(s *script) { s.become(task, path, env) })
		}
		return err
	})
	if err == nil {
		if c.listener, err = openListener(c.leader.handle); err != nil {
			c.leader.kill()
			c.leader.reap()
		}
	}
	if err != nil {
		c.close()
		return nil, err
	}
	_ = unix.SetNonblock(c.output, true)
	m.commands = append(m.commands, c)
	m.addProcess(&process{command: c, id: c.leader.id, inner: id, handle: c.leader.handle}).addThread(c.leader.id, id)
	m.Nudge()
	return c, nil
}

// become leaves the process held in its call of execve.
func (s *script) become(task Task, path string, env []string) {
	const sameAddresses, usualFiles, notRunnable = 0x40000, 1024, 126
	var files unix.Rlimit
	_ = unix.Getrlimit(unix.RLIMIT_NOFILE, &files)
	files.Cur = min(files.Max, usualFiles)
	s.add("limit descriptors", unix.SYS_PRLIMIT64, 0, unix.RLIMIT_NOFILE, keep(s, &files))
	s.add("turn random addresses off (in a container, add --privileged)", unix.SYS_PERSONALITY, sameAddresses)
	s.installFilter(filter(task))
	s.add("", unix.SYS_SHUTDOWN, lineFD, unix.SHUT_WR)
	s.add("", unix.SYS_EXECVE, s.text(path), s.texts(task.Args), s.texts(env))
	s.add("", unix.SYS_EXIT_GROUP, notRunnable)
}

// Running reports whether any of the command's processes is left.
func (c *Command) Running() bool { return c.processes > 0 }

func (c *Command) owns(p *process) bool { return p.command == c }

// Signal signals the process that the command began with.
func (c *Command) Signal(signal syscall.Signal) {
	c.machine.signalAll(func(p *process) bool { return c.owns(p) && p.leads() }, signal)
}

// Stop signals all its processes, kills those that are left after program.Grace, and then calls gone.
func (c *Command) Stop(signal syscall.Signal, gone func()) {
	m := c.machine
	if c.gone = gone; !c.Running() {
		gone()
		return
	}
	m.signalAll(c.owns, signal)
	m.world.events.At(m.now().Add(program.Grace), func() { m.signalAll(c.owns, unix.SIGKILL) })
}

// lose notes the end of a process. What follows from that gets an event of its own, outside any thread's turn.
func (c *Command) lose(p *process) {
	m := c.machine
	c.processes--
	m.wrote = true
	m.collectOutput()
	if !p.leads() {
		_ = unix.Close(p.handle)
	} else if cause := causeOf(c.leader.reap()); c.gone == nil {
		m.world.events.At(m.now(), func() { c.task.Ended(c, cause) })
	}
	if c.gone != nil && !c.Running() {
		m.world.events.At(m.now(), c.gone)
	}
}

func causeOf(status unix.WaitStatus) error {
	switch {
	case status.Signaled():
		return fmt.Errorf("signal: %v", status.Signal())
	case status.ExitStatus() != 0:
		return fmt.Errorf("exit status %d", status.ExitStatus())
	}
	return nil
}

// collectOutput reports whether that was the last, and then closes the command.
func (c *Command) collectOutput() (closed bool) {
	const longestLine = 4096
	var buffer [longestLine]byte
	for n := len(buffer); n == len(buffer); {
		n, _ = unix.Read(c.output, buffer[:])
		c.unfinished = append(c.unfinished, buffer[:max(n, 0)]...)
	}
	for len(c.unfinished) > 0 {
		line, rest, whole := bytes.Cut(c.unfinished, []byte("\n"))
		if !whole && len(line) < longestLine && c.Running() {
			break
		}
		if text := strings.TrimSpace(string(line)); text != "" {
			c.LastLine = text
			c.machine.host.Logged(text)
		}
		c.unfinished = rest
	}
	if !c.Running() {
		c.close()
	}
	return !c.Running()
}

func (c *Command) close() { _, _ = unix.Close(c.output), unix.Close(c.listener) }
