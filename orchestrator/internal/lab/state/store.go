//go:build linux

// Package state keeps the record of each lab that is up: all that is needed to
// enter it or take it down, with no topology file.
package state

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/linux/furnish"
	"meshlab/orchestrator/internal/linux/space"
)

// Version is that of the record's format. Every later release must read it.
const Version = 1

const (
	folderSuffix = ".lab"
	recordFile   = "state.json"
)

// LogFile is the name of a standing lab's log in its folder.
const LogFile = "log"

// Record describes one lab.
type Record struct {
	Version    int         `json:"version"`
	Name       string      `json:"name"`
	Label      space.Label `json:"label"`
	Supervisor Process     `json:"supervisor"`
	// Source is the absolute path of the file that `meshlab up` was given.
	Source string `json:"source,omitempty"`
	// Temporary marks a lab that `meshlab run` has made for one run.
	Temporary bool `json:"temporary"`
	// Docker is the address of the engine that has the lab's containers, if it has any.
	Docker string `json:"docker,omitempty"`
	// Nodes is empty until they can be used.
	Nodes []Node `json:"nodes"`

	// Folder holds the record and the lab's other files.
	Folder string `json:"-"`
	// Unreadable says why the fields above, but for Name and Folder, are not known.
	Unreadable error `json:"-"`
}

// Node describes one host of a lab.
type Node struct {
	furnish.Node
	// Namespace is the descriptor under which the supervisor holds it.
	Namespace int    `json:"namespace"`
	Container string `json:"container,omitempty"`
}

// ErrNewer marks a record that a later release wrote.
var ErrNewer = errors.New("a newer meshlab started it; use that one")

// Store is the folder with one user's labs.
type Store string

// StoreAt returns the store in a folder. The default is one that does not
// outlast a reboot, where there is one.
func StoreAt(folder string) Store {
	if dir, err := filepath.Abs(folder); folder != "" && err == nil {
		return Store(dir)
	}
	if os.Geteuid() == 0 {
		return "/run/meshlab"
	}
	if dir := fmt.Sprintf("/run/user/%d", os.Geteuid()); ownedByMe(dir) {
		return Store(filepath.Join(dir, "meshlab"))
	}
	return Store(fmt.Sprintf("/tmp/meshlab-%d", os.Geteuid()))
}

func ownedByMe(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && int(info.Sys().(*syscall.Stat_t).Uid) == os.Geteuid()
}

// trusted refuses a store in which another user could have planted a record.
func (s Store) trusted() error {
	if _, err := os.Lstat(string(s)); err == nil && !ownedByMe(string(s)) {
		return fmt.Errorf("%s belongs to another user; name a folder of your own in MESHLAB_STATE_DIR", s)
	}
	return nil
}

// Create claims a name for a lab of the calling process. The error wraps
// os.ErrExist if the name is taken.
func (s Store) Create(record Record) (*Record, error) {
	record.Version, record.Label, record.Supervisor = Version, space.NewLabel(), Self()
	record.Folder = filepath.Join(string(s), record.Name+folderSuffix)
	err := os.ErrNotExist
	// The last lab to go takes the store with it, perhaps just now.
	for try := 0; try < 3 && errors.Is(err, os.ErrNotExist); try++ {
		if err = errors.Join(os.MkdirAll(string(s), 0o700), s.trusted()); err == nil {
			err = os.Mkdir(record.Folder, 0o700)
		}
	}
	if err != nil {
		return nil, err
	}
	if err := record.Save(); err != nil {
		return nil, errors.Join(err, record.Remove())
	}
	return &record, nil
}

// List returns the labs by name.
func (s Store) List() ([]*Record, error) {
	if err := s.trusted(); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(string(s))
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	var records []*Record
	for _, entry := range entries {
		if name, isLab := strings.CutSuffix(entry.Name(), folderSuffix); isLab && entry.IsDir() {
			records = append(records, load(name, filepath.Join(string(s), entry.Name())))
		}
	}
	return records, nil
}

func load(name, folder string) *Record {
	var r Record
	data, err := os.ReadFile(filepath.Join(folder, recordFile))
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if r.Version > Version {
		err = ErrNewer
	}
	if err != nil {
		r = Record{Unreadable: err}
	}
	r.Name, r.Folder = name, folder
	return &r
}

// Path returns the path of one of the lab's files.
func (r *Record) Path(file string) string { return filepath.Join(r.Folder, file) }

// Furnishing returns the lab as its nodes' programs find it. The state of all labs is out of their view.
func (r *Record) Furnishing() furnish.Lab {
	return furnish.Lab{Name: r.Name, Root: r.Folder, Hidden: func() (folders []string) {
		labs, _ := Store(filepath.Dir(r.Folder)).List()
		for _, lab := range labs {
			folders = append(folders, lab.Folder)
		}
		return folders
	}}
}

// Save replaces the stored record.
func (r *Record) Save() error {
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(r.Path(recordFile), data)
}

// Remove deletes the lab's files, unless a new lab has taken its name, and the
// store if that leaves it empty.
func (r *Record) Remove() error {
	if now := load(r.Name, r.Folder); now.Unreadable == nil && now.Label != r.Label {
		return nil
	}
	err := os.RemoveAll(r.Folder)
	_ = os.Remove(filepath.Dir(r.Folder))
	return err
}
