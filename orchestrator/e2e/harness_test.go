// Package e2e tests meshlab through its real binary, and against real tools.
package e2e

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

const repository = "../.."

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "meshlab-e2e-")
	if err != nil {
		panic(err)
	}
	_ = os.Chmod(dir, 0o755) // some tests run as another user
	binary = filepath.Join(dir, "meshlab")
	build := exec.Command("go", "build", "-o", binary, repository)
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	code := 1
	if build.Run() == nil {
		code = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

// lack skips a test for want of something. CI must have everything.
func lack(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}

func needTools(t testing.TB, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			lack(t, tool)
		}
	}
}

func needRoot(t testing.TB) {
	t.Helper()
	if os.Geteuid() != 0 {
		lack(t, "root")
	}
}

// user is someone at a shell, with a folder and labs of their own.
type user struct {
	testing.TB
	dir string
	env []string
	// prefix goes before each command.
	prefix []string
}

func newUser(t testing.TB) *user {
	t.Helper()
	dir, err := os.MkdirTemp("", "meshlab-user-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	u := &user{TB: t, dir: dir, env: []string{"MESHLAB_STATE_DIR=" + filepath.Join(dir, "state"), "XDG_CONFIG_HOME=" + filepath.Join(dir, "config")}}
	if _, isTest := t.(*testing.T); isTest {
		u.prefix = []string{"nice"} // work in virtual time can wait, and the other tests' labs cannot
	}
	return u
}

// inRepository returns the absolute path of one of the project's files.
func inRepository(path string) string {
	whole, _ := filepath.Abs(filepath.Join(repository, path))
	return whole
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

func (u *user) write(name, text string) string {
	u.Helper()
	if err := os.MkdirAll(filepath.Dir(u.path(name)), 0o755); err != nil {
		u.Fatal(err)
	}
	if err := os.WriteFile(u.path(name), []byte(text), 0o644); err != nil {
		u.Fatal(err)
	}
	return name
}

func (u *user) read(name string) string {
	u.Helper()
	data, err := os.ReadFile(u.path(name))
	if err != nil {
		u.Fatal(err)
	}
	return string(data)
}

func (u *user) exists(name string) bool {
	_, err := os.Stat(u.path(name))
	return err == nil
}

// job is a command that has been started.
type job struct {
	*exec.Cmd
	out, errors bytes.Buffer
	cancel      func()
}

func (u *user) prepare(command ...string) *job {
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Minute)
	command = append(u.prefix[:len(u.prefix):len(u.prefix)], command...)
	j := &job{Cmd: exec.CommandContext(ctx, command[0], command[1:]...), cancel: cancel}
	j.Dir, j.Env, j.Stdout, j.Stderr, j.WaitDelay = u.dir, append(os.Environ(), u.env...), &j.out, &j.errors, time.Second
	return j
}

func (u *user) launch(j *job) *job {
	u.Helper()
	if err := j.Start(); err != nil {
		u.Fatal(err)
	}
	u.Cleanup(j.cancel)
	return j
}

// start runs meshlab in the background.
func (u *user) start(args ...string) *job {
	u.Helper()
	return u.launch(u.prepare(append([]string{binary}, args...)...))
}

func (j *job) wait() int {
	_ = j.Wait()
	return j.ProcessState.ExitCode()
}

func (u *user) finish(j *job, want int) *job {
	u.Helper()
	if code := j.wait(); code != want {
		u.Fatalf("%q ended with %d, want %d\n%s%s", j.Args, code, want, &j.out, &j.errors)
	}
	return j
}

// run returns the standard output of a meshlab command that must succeed.
func (u *user) run(args ...string) string {
	u.Helper()
	return u.finish(u.start(args...), 0).out.String()
}

// tool is like run for another program.
func (u *user) tool(command ...string) string {
	u.Helper()
	return u.finish(u.launch(u.prepare(command...)), 0).out.String()
}

// refused checks a command's exit code, and words of its complaint.
func (u *user) refused(code int, words string, args ...string) {
	u.Helper()
	u.contains(u.finish(u.start(args...), code).errors.String(), words)
}

func (u *user) contains(text string, parts ...string) {
	u.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			u.Errorf("%q is missing from:\n%.3000s", part, text)
		}
	}
}

func (u *user) near(what string, got, want, share float64) {
	u.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		u.Errorf("%s is %g, want %g ± %g%%", what, got, want, 100*share)
	}
}

// eventually polls. Its patience is far beyond what a quiet machine needs.
func (u *user) eventually(what string, holds func() bool) {
	u.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatalf("waited in vain until %s", what)
		}
	}
}

type record map[string]string

func (r record) number(column string) float64 {
	value, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func (u *user) table(name string) []record {
	u.Helper()
	return parseTable(u.TB, u.read(name))
}

func parseTable(t testing.TB, text string) []record {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	records := make([]record, len(rows)-1)
	for i, row := range rows[1:] {
		records[i] = record{}
		for j, cell := range row {
			records[i][rows[0][j]] = cell
		}
	}
	return records
}

// results runs an experiment into a new folder, and returns its flows.
func (u *user) results(file string, flags ...string) []record {
	u.Helper()
	out := fmt.Sprint("out-", time.Now().UnixNano())
	u.run(append([]string{"run", file, "--out", out}, flags...)...)
	return u.table(out + "/flows.csv")
}

func sum(records []record, column string) (total float64) {
	for _, r := range records {
		total += r.number(column)
	}
	return total
}
