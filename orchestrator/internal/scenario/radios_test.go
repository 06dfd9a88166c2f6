package scenario_test

import (
	"strings"
	"testing"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
	"meshlab/orchestrator/internal/scenario/scenariotest"
)

func TestWhatARadioLacksIsRefusedByName(t *testing.T) {
	for keys, want := range map[string]string{
		"radio: {attempts: 0}":                                                                 "use 1 to 32",
		"radio: {implementation_loss: -3dB}":                                                   "use 0dB to 40dB",
		"radio: {link_loss: preamble}":                                                         `did you mean "preambles"?`,
		"radio: {rate: mcs7}":                                                                  "802.11a has no rate of mcs7",
		"radio: {width: 40MHz}":                                                                "802.11a has no width of 40MHz",
		"radio: {standard: 802.11g, streams: 2}":                                               "802.11g has one stream",
		"radio: {aggregate: 8000}":                                                             "802.11a does not aggregate",
		"radio: {standard: 802.11n, rate: mcs15}":                                              "rate: mcs7 with streams: 2",
		"radio: {standard: 802.11n, rate: 50Mbps}":                                             "802.11n has no rate of 50Mbps",
		"radio: {standard: 802.11n, rate: mcs}":                                                "is not an MCS",
		"radio: {standard: 802.11n, width: 80MHz}":                                             "802.11n has no width of 80MHz",
		"radio: {standard: 802.11n, width: 30MHz}":                                             "use 20MHz, 40MHz, 80MHz or 160MHz",
		"radio: {standard: 802.11n, guard: 1600ns}":                                            "802.11n has no guard of 1600ns",
		"radio: {standard: 802.11n, streams: 5}":                                               "use 1 to 4",
		"radio: {standard: 802.11n, aggregate: 70000}":                                         "802.11n has no aggregate of 70000 bytes",
		"radio: {standard: 802.11n, broadcast_rate: 65Mbps}":                                   "basic rate",
		"radio: {standard: 802.11ac, rate: mcs9}":                                              "802.11ac has no rate of mcs9 at 20MHz with streams: 1",
		"radio: {standard: 802.11ac, rate: mcs6, width: 80MHz, streams: 3}":                    "no rate of mcs6 at 80MHz",
		"radio: {standard: 802.11ac, rate: mcs10, width: 80MHz}":                               "use mcs0 to mcs9",
		"radio: {standard: 802.11ax, guard: 400ns}":                                            "802.11ax has no guard of 400ns",
		"radios: [{channel: 6, standard: 802.11ac}]":                                           "802.11ac has no channel 6",
		"radios: [{channel: 14, standard: 802.11n}]":                                           "802.11n has no channel 14",
		"radios: [{channel: 6, standard: 802.11ax, width: 80MHz}]":                             "no width of 80MHz at 2.4GHz",
		"radios: [{channel: 42, standard: 802.11ac, width: 80MHz}]":                            "names the primary 20MHz (use 36, 40,",
		"radios: [{standard: 802.11n}]":                                                        `"channel" is missing`,
		"radios: []":                                                                           "1 to 16 radios",
		"radios: [{channel: 1}], channels: [1]":                                                "remove one of the two",
		"radios: [{profile: home-router}]":                                                     "has 2 radios",
		"profile: home-router, channels: [1]":                                                  "give a channel for each",
		"profile: home-ruter":                                                                  `did you mean "home-router"?`,
		"profile: dish-5ghz":                                                                   "needs an aim",
		"radio: {antenna: {gain: 23}}":                                                         "needs a unit",
		"radio: {antenna: 23dBi}":                                                              "keys like {gain: 23dBi",
		"radio: {antenna: {gain: 9dBi, azimuth: 3}}":                                           "omnidirectional",
		"radio: {antenna: {beamwidth: 0, azimuth: 3}}":                                         "out of range",
		"radio: {antenna: {beamwidth: 9, toward: c}}":                                          `unknown node "c"`,
		"radio: {antenna: {beamwidth: 9, toward: a}}":                                          "cannot aim at itself",
		"radio: {antenna: {beamwidth: 9, toward: above}}":                                      "stand on one spot",
		"radio: {antenna: {beamwidth: 9, toward: above, azimuth: 0}}":                          "remove one of the two",
		"radio: {distance: 200km}":                                                             "out of range",
		"mobility: {waypoints: [{at: [12,5, 0], time: 1s}]}":                                   "may mark decimals",
		"mobility: {waypoints: [{at: [1, 2, -3], time: 1s}]}":                                  "out of range",
		"radio: {standard: 802.11n, rate: mcs7}, mobility: {waypoints: [{at: [1], time: 1s}]}": "perhaps a height",
	} {
		got := problems("nodes: {a: {at: [0, 0], " + keys + "}, above: {at: [0, 0, 9]}}")
		if !strings.Contains(got, want) || strings.Contains(got, "\n") || !strings.HasPrefix(got, "t.yaml:1:") {
			t.Errorf("%s\n got: %s\nwant: %s", keys, got, want)
		}
	}
}

func TestRadioKeysAreLaidOverEachOther(t *testing.T) {
	var log document.Log
	site := scenariotest.Open(`
radio: {standard: 802.11ac, width: 80MHz, rate: mcs9, queue: 7}
defaults: {radios: [{channel: 36, tx_power: 1dBm}, {channel: 6, standard: 802.11n}]}
nodes:
  a: {at: [0, 0], radio: {tx_power: 2dBm}, channels: [52, 11]}
  b: {at: [10, 10, 5], radios: [{channel: 36, standard: 802.11a}, {channel: 100, rate: 292.5Mbps}]}
  c: {at: [0, 10], profile: dish-5ghz, radio: {antenna: {gain: 30dBi, toward: a}}}`, &log).Topology(1, &log)
	if err := log.Err(); err != nil {
		t.Fatal(err)
	}
	a, b, c := &site.Nodes[0], &site.Nodes[1], &site.Nodes[2]
	if first, second := a.SettingsOf(0), a.SettingsOf(1); a.Channels[1] != 11 || first.TxPower != 2 || first.Width != 80 || second.Width != 40 || second.Standard != phy.N || second.Queue != 7 {
		t.Errorf("a has %+v and %+v on %v", first, second, a.Channels)
	}
	if first, second := b.SettingsOf(0), b.SettingsOf(1); first.Rate != 54*mesh.Mbps || second.Rate != air.ByMCS || second.MCS != 7 {
		t.Errorf("b has %+v and %+v", first, second)
	}
	if dish := c.SettingsOf(0); len(c.Channels) != 1 || dish.Antenna != (propagation.Antenna{Gain: 30, Beamwidth: 10, Azimuth: 180, FrontToBack: 30}) || dish.Width != 40 {
		t.Errorf("c has %+v", dish)
	}
}

func TestAReceiversKeysAreInheritedAndUndone(t *testing.T) {
	nodes := scenariotest.Run(t, `duration: 1s
topology:
  radio: {implementation_loss: 8dB, link_loss: preambles, attempts: 16}
  nodes: {a: {at: [0, 0]}, b: {at: [9, 0], radio: {implementation_loss: 0dB, link_loss: bytes}}}`).Topology.Nodes
	a, b := nodes[0].SettingsOf(0), nodes[1].SettingsOf(0)
	if a.ImplementationLoss != 8 || !a.LosesPreambles || b.ImplementationLoss != 0 || b.LosesPreambles || b.Attempts != 16 {
		t.Errorf("%+v and %+v", a, b)
	}
}
