package importer

import (
	"cmp"
	"fmt"
	"net/netip"
	"strings"
	"unicode"

	"meshlab/orchestrator/internal/base/lazy"
	"meshlab/orchestrator/internal/base/phrase"
	"meshlab/orchestrator/internal/scenario/topology"
	"meshlab/orchestrator/internal/scenario/units"
)

// contact matches e-mail addresses and telephone numbers, which some owners put in their nodes' names.
var contact = lazy.Regexp(`(?i)@|\(at\)|\[at\]|[-_. ]at[-_. ].*\.[a-z]{2,}$|(?:\d[-_ /()]{0,2}){7,}`)

// nameNodes keeps each label, or else id, as far as a host name allows.
func (n *network) nameNodes() {
	taken := map[string]bool{topology.InternetName: true, "localhost": true}
	changed, withheld := 0, 0
	for i, m := range n.nodes {
		wanted := cmp.Or(m.label, m.id)
		if contact().MatchString(m.label) {
			wanted = m.id
			withheld++
		}
		if strings.Contains(wanted, "@") || strings.Contains(wanted, " ") && contact().MatchString(wanted) {
			wanted = fmt.Sprint("node", i+1)
			withheld++
		}
		stem := hostName(wanted)
		m.name = stem
		for copies := 2; taken[strings.ToLower(m.name)]; copies++ {
			m.name = fmt.Sprint(stem, "-", copies)
			if copies > 9 { // spares a long search where thousands share a name
				m.name = fmt.Sprint(stem, "-", i+copies)
			}
		}
		if taken[strings.ToLower(m.name)] = true; m.name != wanted {
			if changed++; changed == 1 {
				defer func() {
					n.note("Changed the names of %s to make them distinct host names, such as %q to %q.", phrase.Count(changed, "node"), wanted, m.name)
				}()
			}
		}
	}
	n.noteCount(withheld, "name", "Left out %s that may hold contact details.")
}

func hostName(wanted string) string {
	const longest = 55                                 // bytes, with room for a number
	if _, err := netip.ParseAddr(wanted); err == nil { // a resolver would take it for an address
		wanted = strings.ReplaceAll(wanted, ".", "-")
	}
	name := strings.TrimFunc(units.Hyphenate(wanted), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) })
	return cmp.Or(strings.ToValidUTF8(name[:min(len(name), longest)], ""), "node")
}
