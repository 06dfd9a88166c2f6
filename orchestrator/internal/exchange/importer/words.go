package importer

import (
	"net/netip"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/lazy"
)

// The words that files have for the same things.
var (
	tunnelWords = lazy.Regexp(`(?i)^(mesh[-_ ]?)?(vpn|openvpn|tunnel|fastd|wireguard|wg|l2tp|gre|tinc|zerotier)\b`)
	cableWords  = lazy.Regexp(`(?i)^(wired?|cable|kabel|copper|lan|ether(net)?|eth\d*|fib(er|re)|optical|dsl|vxlan|powerline|plc)\b`)
	radioWords  = lazy.Regexp(`(?i)^(wi-?fi|wireless|wlan|radio|funk|air|rf|mesh|ad-?hoc|802\.11|[25](\.4)? ?ghz)`)
)

func isWired(kind string) bool {
	return tunnelWords().MatchString(kind) || cableWords().MatchString(kind)
}

func oneOf(text string, words ...string) bool { return slices.Contains(words, strings.ToLower(text)) }

func truth(text string) (on, known bool) {
	on = oneOf(text, "true", "yes", "y", "x", "1", "1.0", "on", "wahr", "ja", "vrai", "oui", "verdadero", "sí")
	return on, on || oneOf(text, "false", "no", "n", "0", "0.0", "off", "falsch", "nein", "faux", "non", "falso")
}

func isUp(status string) (up, known bool) {
	if oneOf(status, "down", "offline", "inactive", "lost", "dead", "disabled", "disconnected", "planned") {
		return false, true
	}
	if oneOf(status, "up", "online", "active", "ok", "working", "connected", "symmetric") {
		return true, true
	}
	return truth(status)
}

// isNothing reports whether a text only holds the place of a value.
func isNothing(text string) bool {
	return oneOf(strings.Trim(text, "-–—?. "), "", "n/a", "#n/a", "na", "nan", "null", "none", "unknown")
}

// isDefaultRoute reports whether an announced prefix stands for the Internet, or for a half of it.
func isDefaultRoute(text string) bool {
	prefix, err := netip.ParsePrefix(text)
	return err == nil && (prefix.Bits() <= 1 || text == "2000::/3" || text == "::ffff:0:0/96")
}

var hardwareAddress = lazy.Regexp(`^[0-9a-f]{2}([:-][0-9a-f]{2}){5}$`)

// fold makes the spellings of one name alike: its case, a full stop after it, the 1.0 that a script makes of 1, and
// the separators of a MAC address.
func fold(name string) string {
	name = strings.ToLower(name)
	if whole, ok := strings.CutSuffix(name, ".0"); ok && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	if len(name) == 17 && hardwareAddress().MatchString(name) {
		return strings.NewReplacer(":", "", "-", "").Replace(name)
	}
	return strings.TrimRight(name, ".")
}

func isGatewayRole(role string) bool { return oneOf(role, "gateway", "gw") }
