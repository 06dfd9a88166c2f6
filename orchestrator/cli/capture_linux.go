package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"meshlab/orchestrator/internal/lab/control"
)

func captureCommand() *cobra.Command {
	var (
		out      string
		duration time.Duration
		request  = control.Request{Action: control.Capture}
	)
	cmd := &cobra.Command{
		Use: "capture [NODE]", Short: "Write a lab's frames as pcapng", Args: cobra.MaximumNArgs(1),
		Long: `Write a lab's frames as pcapng, with radiotap and 802.11 headers.

With a node, the capture has what its radios send and decode. Without one it has
every frame once, with its strength at the addressee.`,
		Example: "  meshlab capture gw --out gw.pcapng --duration 10s\n  meshlab capture | wireshark -k -i -",
	}
	flags := cmd.Flags()
	flags.StringVarP(&out, "out", "w", "-", "write to `FILE`, not to standard output")
	// A flag has one letter, and that above is tcpdump's. The other commands' works too.
	flags.FuncP("o", "o", "", func(path string) error { return flags.Set("out", path) })
	_ = flags.MarkHidden("o")
	flags.DurationVar(&duration, "duration", 0, "stop after this time, not at Ctrl-C")
	flags.IntVar(&request.Count, "count", 0, "stop after `N` frames")
	flags.Uint8Var((*uint8)(&request.Channel), "channel", 0, "keep only channel `N`")
	labs := addLab(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) > 0 {
			request.Node = args[0]
		}
		if request.Count < 0 || duration < 0 {
			return badInput("--count and --duration cannot be negative")
		}
		if out == "-" && term.IsTerminal(int(os.Stdout.Fd())) {
			return badInput("pcapng is not for a terminal; use --out FILE, or pipe it to wireshark -k -i -")
		}
		return labs.capture(request, out, duration)
	}
	return cmd
}

func (l *labs) capture(request control.Request, path string, duration time.Duration) (err error) {
	ctx, stop := interruptible()
	defer stop()
	record, err := l.choice().Live()
	if err != nil {
		return err
	}
	conn, _, err := control.Open(record, request)
	if err != nil {
		return err
	}
	defer conn.Close()
	out := os.Stdout
	if path != "-" {
		if out, err = os.Create(path); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, out.Close()) }()
	}
	if duration > 0 {
		defer time.AfterFunc(duration, stop).Stop()
	}
	// The supervisor then ends the stream after a whole frame.
	context.AfterFunc(ctx, func() { _ = conn.CloseWrite() })
	say("Capturing in %s", record.Name)
	_, err = io.Copy(out, conn)
	return err
}
