//go:build linux

package lab

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"meshlab/orchestrator/internal/lab/state"
)

// CopyLog writes a lab's log, or one node's lines. With follow it goes on until the lab or ctx ends.
func CopyLog(ctx context.Context, to io.Writer, record *state.Record, node string, follow bool) error {
	file, err := os.Open(record.Path(state.LogFile))
	if errors.Is(err, os.ErrNotExist) && record.Temporary {
		return errors.New("the log of a run is in its result folder")
	} else if err != nil {
		return err
	}
	defer file.Close()
	reader, line := bufio.NewReader(file), ""
	for ctx.Err() == nil {
		part, err := reader.ReadString('\n')
		if line += part; err == nil {
			if _, rest, _ := strings.Cut(line, " "); node == "" || strings.HasPrefix(rest, node+": ") {
				if _, err := io.WriteString(to, line); err != nil {
					return err
				}
			}
			line = ""
			continue
		}
		if !follow || !record.Supervisor.Alive() {
			break
		}
		time.Sleep(100 * time.Millisecond)
		at, _ := file.Seek(0, io.SeekCurrent)
		if info, err := file.Stat(); err == nil && info.Size() < at { // it has been cut
			_, _ = file.Seek(0, io.SeekEnd)
		}
	}
	return nil
}
