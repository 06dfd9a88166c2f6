package daemon

import (
	"embed"
	"fmt"
	"path"
	"slices"
	"strings"
	"text/template"
	"time"
)

//go:embed configs
var configs embed.FS

func builtIn(name string) *Config {
	text, _ := configs.ReadFile("configs/" + name)
	return &Config{template.Must(template.New(name).Funcs(functions).Parse(string(text))), string(text)}
}

// The names that others know a preset by.
const (
	// Any runs the user's own command.
	Any       = "daemon"
	BatmanAdv = "batman-adv"
)

// Algorithms are batman-adv's.
var Algorithms = []string{"iv", "v"}

// Presets lists them all. Their intervals are the daemons' own defaults.
var Presets = []Preset{
	{
		Name: Any, Defaults: Settings{Interval: time.Second}, Keys: []string{"run", "config", "interval", "ipv6", "radio_addresses"},
		Command: func(s Settings, _ Node) []string { return append([]string{s.Program}, s.Args...) },
		Sockets: []string{"udp", "udp6", "raw", "raw6", "tcp", "tcp6", "packet"}, OnLink: true,
	},
	{
		Name: "babeld", Package: "babeld", Defaults: Settings{Program: "babeld", Interval: 4 * time.Second}, Keys: usual("config", "ipv6"),
		Command: babeld, Config: babelConfig, Sockets: []string{"udp6"}, Polls: true,
	},
	{
		Name: "batmand", Package: "batmand", Defaults: Settings{Program: "batmand", Interval: time.Second}, Keys: usual(),
		Command: batmand, Sockets: []string{"udp"}, OnLink: true, OwnAddresses: true,
	},
	{
		Name: BatmanAdv, Defaults: Settings{Interval: time.Second, Algorithm: Algorithms[0]}, Keys: []string{"interval", "algorithm", "ipv6"},
		Command: batmanAdv, Bridges: true,
	},
	{
		Name: "bird-ospf", Package: "bird2", Defaults: Settings{Program: "bird", Interval: 10 * time.Second}, Keys: usual("config", "ipv6"),
		Command: bird, Config: builtIn("bird.conf"), Sockets: []string{"raw"}, OnLink: true, Reloads: true,
	},
	{
		Name: "frr-ospf", Package: "frr", Defaults: Settings{Program: "/usr/lib/frr/ospfd", Interval: 10 * time.Second}, Keys: usual("config"),
		Command: frr, Config: builtIn("ospfd.conf"), Beside: []string{"zebra"}, Sockets: []string{"raw"}, OnLink: true, OwnAddresses: true,
		Scratch: "/var/tmp", Capabilities: []string{"SYS_ADMIN"}, // zebra does not start without
	},
	{
		Name: "olsrd", Defaults: Settings{Program: "olsrd", Interval: 2 * time.Second}, Keys: usual("config"),
		Command: olsrd, Config: builtIn("olsrd.conf"), Sockets: []string{"udp"}, OnLink: true, OwnAddresses: true,
	},
}

func usual(more ...string) []string { return append([]string{"program", "interval", "args"}, more...) }

// Programs returns what a preset runs under some settings.
func (p Preset) Programs(s Settings) (programs []string) {
	if s.Program != "" {
		programs = []string{s.Program}
	}
	for _, name := range p.Beside {
		programs = append(programs, beside(s.Program, name))
	}
	return programs
}

func beside(program, name string) string {
	folder, _ := path.Split(program)
	return folder + name
}

var babelConfig = builtIn("babeld.conf")

// babeld gets the preset's lines as arguments, so that it still reads an /etc/babeld.conf.
func babeld(s Settings, n Node) []string {
	command := slices.Concat([]string{s.Program, "-I", "", "-S", "/run/babel-state"}, s.Args)
	if s.Config != nil {
		return slices.Concat(command, []string{"-c", ConfigPath}, n.Radios)
	}
	text, _ := babelConfig.Fill(n)
	for line := range strings.Lines(string(text)) {
		command = append(command, "-C", strings.TrimSpace(line))
	}
	return append(command, n.Radios...)
}

func batmand(s Settings, n Node) []string {
	// Only a debug level keeps it in the foreground; 3 logs changes of routes.
	command := []string{s.Program, "-d", "3", "-o", fmt.Sprint(s.Interval.Milliseconds())}
	if n.Gateway {
		command = append(command, "-a", n.Internet.String()+"/32")
	}
	return slices.Concat(command, s.Args, n.Radios)
}

func batmanAdv(s Settings, _ Node) []string {
	return []string{"meshlab", BatmanAdv, s.Algorithm, s.Interval.String()}
}

func bird(s Settings, _ Node) []string {
	return append([]string{"sh", "-c", `mkdir -p /run/bird && exec "$@"`, "sh", s.Program, "-f", "-c", ConfigPath}, s.Args...)
}

// frr ends ospfd when zebra ends, and the other way round. ospfd would try a missing zebra again only after seconds.
func frr(s Settings, _ Node) []string {
	const script = `rm -rf /run/frr; mkdir -p -m 777 /run/frr
trap : TERM
{ "$0" -f /dev/null -P 0 --log stdout --log-level errors; kill 0; } &
until [ -S /run/frr/zserv.api ]; do kill -0 $! && sleep 0.05 || exit 1; done
"$@"
status=$?; kill 0; wait; exit $status`
	return append([]string{"sh", "-c", script, beside(s.Program, "zebra"), s.Program, "-f", ConfigPath, "-P", "0", "--log", "stdout", "--log-level", "warnings"}, s.Args...)
}

func olsrd(s Settings, _ Node) []string {
	return append([]string{s.Program, "-f", ConfigPath, "-nofork"}, s.Args...)
}
