package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// seeds is the flag --seeds. It holds what the key of that name would.
type seeds struct{ value string }

func addSeeds(cmd *cobra.Command) *seeds {
	s := &seeds{}
	cmd.Flags().Var(s, "seeds", "use these `SEEDS`: a count like 10, a list like 1,4,9, or a range like 11-20 or 7-7")
	return s
}

func (s *seeds) String() string { return s.value }
func (s *seeds) Type() string   { return "seeds" }

func (s *seeds) Set(text string) error {
	const most = 1_000_000
	if count, err := strconv.Atoi(text); err == nil && count >= 1 && count <= most {
		s.value = strconv.Itoa(count)
		return nil
	}
	var list []string
	for part := range strings.SplitSeq(strings.Trim(text, "[], "), ",") {
		first, last, isRange := strings.Cut(strings.Replace(part, "..", "-", 1), "-")
		if !isRange {
			last = first
		}
		from, fromErr := strconv.ParseUint(strings.TrimSpace(first), 10, 31)
		to, toErr := strconv.ParseUint(strings.TrimSpace(last), 10, 31)
		if fromErr != nil || toErr != nil || to < from || uint64(len(list))+to-from >= most || !strings.ContainsAny(text, "[,-.") {
			return errors.New("expected a count like 10, a list like 1,4,9, or a range like 11-20; a million seeds at most")
		}
		for seed := from; seed <= to; seed++ {
			list = append(list, strconv.FormatUint(seed, 10))
		}
	}
	s.value = "[" + strings.Join(list, ",") + "]"
	return nil
}

func (s *seeds) settings() []string {
	if s.value == "" {
		return nil
	}
	return []string{"seeds=" + s.value}
}
