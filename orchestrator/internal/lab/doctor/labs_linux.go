package doctor

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/containernetworking/plugins/pkg/utils/sysctl"

	"meshlab/orchestrator/internal/lab"
	"meshlab/orchestrator/internal/lab/state"
	"meshlab/orchestrator/internal/lab/supervisor"
	"meshlab/orchestrator/internal/linux/batman"
	"meshlab/orchestrator/internal/linux/container"
	"meshlab/orchestrator/internal/linux/program"
	"meshlab/orchestrator/internal/linux/space"
	"meshlab/orchestrator/internal/scenario/daemon"
	"meshlab/orchestrator/internal/sim/guest"
)

func examineLabs(ctx context.Context, stateDir string) []Finding {
	namespaces := examineNamespaces()
	findings := []Finding{examineVirtualDaemons(namespaces), namespaces, examineDocker(ctx), examineShaping(), examineNeighbours()}
	if !lab.Privileged() {
		findings = append(findings, needs("exec without root", "nsenter", "util-linux"))
	}
	for _, preset := range daemon.Presets {
		if preset.Name != daemon.Any {
			findings = append(findings, examinePreset(preset))
		}
	}
	return append(findings,
		needs("tool: iperf3", "iperf3", "iperf3"), needs("tool: iperf2", "iperf", "iperf"),
		needs("ip in nodes", "ip", "iproute2"), needs("ping in nodes", "ping", "iputils-ping"), needs("tcpdump in nodes", "tcpdump", "tcpdump"),
		needs("reading captures", "tshark", "tshark"), examineStore(state.StoreAt(stateDir)),
	)
}

func examinePreset(preset daemon.Preset) Finding {
	f := Finding{"protocol " + preset.Name, true, "the kernel has its module"}
	if err := batman.Available(); err != nil && preset.Name == daemon.BatmanAdv {
		return Finding{f.Ability, false, err.Error()}
	}
	for _, name := range slices.Backward(preset.Programs(preset.Defaults)) {
		var err error
		if f.Detail, err = program.Find(name); err != nil {
			return Finding{f.Ability, false, fmt.Sprintf("%s is missing: %s", name, preset.Lacking())}
		}
	}
	return f
}

func setting(path string) string {
	value, _ := sysctl.Sysctl(path)
	return value
}

func examineNamespaces() Finding {
	f, err := Finding{"labs in namespaces", true, "as root"}, lab.Probe(supervisor.ProbeCommand)
	if err == nil {
		if !lab.Privileged() {
			f.Detail = "without root, in a user namespace"
		}
		return f
	}
	remedy := "use sudo"
	switch {
	case strings.Contains(err.Error(), "/dev/net/tun"):
		remedy = "modprobe tun; chmod 666 /dev/net/tun (in a container: --device /dev/net/tun)"
	case lab.Privileged():
		remedy = "in a container, add --privileged"
	case setting("kernel/apparmor_restrict_unprivileged_userns") == "1":
		remedy += ", or sysctl kernel.apparmor_restrict_unprivileged_userns=0"
	case setting("kernel/unprivileged_userns_clone") == "0":
		remedy += ", or sysctl kernel.unprivileged_userns_clone=1"
	case setting("user/max_user_namespaces") == "0":
		remedy += ", or sysctl user.max_user_namespaces=1000"
	}
	return Finding{f.Ability, false, fmt.Sprintf("%v: %s", err, remedy)}
}

func examineVirtualDaemons(namespaces Finding) Finding {
	f := Finding{Ability: virtualDaemons, Detail: "they need what labs in namespaces do"}
	if !namespaces.Works {
		return f
	}
	err := lab.Probe(guest.ProbeCommand)
	if f.Works, f.Detail = err == nil, namespaces.Detail; err != nil {
		f.Detail = err.Error()
	}
	return f
}

func examineDocker(ctx context.Context) Finding {
	f := Finding{Ability: "labs in containers"}
	if !lab.Privileged() {
		f.Detail = "giving a container its radios needs root: use sudo"
		return f
	}
	engine, err := container.Connect(ctx, "")
	if err != nil {
		f.Detail = fmt.Sprintf("%v: apt install docker.io, and start it", err)
		return f
	}
	defer engine.Close()
	if err := engine.CheckProcesses(); err != nil {
		f.Detail = err.Error()
		return f
	}
	if f.Works, f.Detail = true, "Docker Engine "+engine.Version; !container.Static() {
		f.Detail += "; for your own images, build meshlab with CGO_ENABLED=0"
	}
	return f
}

func examineShaping() Finding {
	f := Finding{Ability: "--medium tc", Detail: "loading its BPF program needs root: use sudo"}
	if !lab.Privileged() {
		return f
	}
	shortcoming, err := supervisor.ProbeShaping()
	if f.Works, f.Detail = err == nil, cmp.Or(shortcoming, "with netem"); err != nil {
		f.Detail = err.Error()
	}
	return f
}

// examineNeighbours looks at a limit that all namespaces share.
func examineNeighbours() Finding {
	const wanted, stock = 8192, 1024
	limit, known := space.NeighbourLimit()
	f := Finding{"daemons on hundreds of nodes", known && limit >= wanted, fmt.Sprintf("all nodes share %d ARP entries, one for each neighbour of each", limit)}
	if !known {
		f.Detail = fmt.Sprintf("all nodes share one ARP table, whose limit (%d unless it was raised) cannot be read from this namespace; on the host", stock)
	}
	if !f.Works {
		f.Detail += ": " + space.RaiseNeighbourLimit(wanted)
	}
	return f
}

func examineStore(store state.Store) Finding {
	f := Finding{Ability: "state of labs"}
	records, err := store.List()
	if err != nil {
		f.Detail = err.Error()
		return f
	}
	for _, record := range records {
		if !record.Supervisor.Alive() {
			f.Detail += fmt.Sprintf("%s is dead: meshlab down %[1]s. ", record.Name)
		}
	}
	if f.Works = f.Detail == ""; f.Works {
		f.Detail = "in " + string(store)
	}
	return f
}
