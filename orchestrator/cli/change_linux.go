package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/lab/control"
	"meshlab/orchestrator/internal/scenario"
	"meshlab/orchestrator/internal/scenario/units"
)

// changeCommand returns a command that sends one order to a lab.
func changeCommand(use, short string, args int, order func(args []string) (control.Request, error)) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ExactArgs(args)}
	labs := addLab(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		request, err := order(args)
		if err != nil {
			return badInput("%w", err)
		}
		return labs.choice().Ask(request)
	}
	return cmd
}

func moveCommand() *cobra.Command {
	cmd := changeCommand("move [--lab NAME] NODE X Y", "Move a node or an interferer to X and Y, in metres", 3, func(args []string) (control.Request, error) {
		request := control.Request{Action: control.Move, Node: args[0]}
		var errX, errY error
		request.To.X, errX = units.Coordinate(args[1])
		request.To.Y, errY = units.Coordinate(args[2])
		return request, errors.Join(errX, errY)
	})
	cmd.Flags().SetInterspersed(false) // a negative coordinate is no flag
	cmd.DisableFlagsInUseLine = true
	return cmd
}

func linkCommand() *cobra.Command {
	var (
		loss, delivery     string
		cut, reset, oneWay bool
	)
	cmd := changeCommand("link NODE NODE", "Change the link between two nodes", 2, func(args []string) (request control.Request, err error) {
		request = control.Request{Action: control.SetLink, Node: args[0], Peer: args[1], OneWay: oneWay}
		if stated := loss != "" || delivery != ""; cut && reset || stated == (cut || reset) {
			return request, errors.New("give --path-loss or --delivery, or else --cut, or else --reset")
		}
		if cut {
			request.PathLoss = new(scenario.CutLoss)
		}
		if loss != "" {
			request.PathLoss = new(phy.DB)
			*request.PathLoss, err = units.Loss(loss)
		}
		if delivery != "" && err == nil {
			request.Delivery = new(float64)
			*request.Delivery, err = units.Share(delivery)
		}
		return request, err
	})
	flags := cmd.Flags()
	flags.StringVar(&loss, "path-loss", "", "set the `LOSS`, like 80dB")
	flags.StringVar(&delivery, "delivery", "", "set the `SHARE` of 1500-byte broadcasts that arrive, like 70%")
	flags.BoolVar(&cut, "cut", false, "let nothing through")
	flags.BoolVar(&reset, "reset", false, "go back to what the topology says")
	flags.BoolVar(&oneWay, "one-way", false, "change only the direction from the first node to the second")
	return cmd
}

func tuneCommand() *cobra.Command {
	return changeCommand("tune NODE RADIO CHANNEL", "Retune a node's radio, such as wlan0", 3, func(args []string) (control.Request, error) {
		channel, err := units.Channel(args[2])
		return control.Request{Action: control.Tune, Node: args[0], Radio: args[1], Channel: channel}, err
	})
}

func powerCommand(action control.Action) *cobra.Command {
	short := "Cut a node's power"
	if action == control.Restore {
		short = "Start a failed node again"
	}
	return changeCommand(string(action)+" NODE", short, 1, func(args []string) (control.Request, error) {
		return control.Request{Action: action, Node: args[0]}, nil
	})
}
