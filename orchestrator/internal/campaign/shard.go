package campaign

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// Shard is every Count-th run, from the Number-th on. Neighbouring runs cost
// about the same, so shards do too.
type Shard struct{ Number, Count int }

// Whole is the shard with every run.
var Whole = Shard{1, 1}

// ParseShard reads the form i/n.
func ParseShard(text string) (Shard, error) {
	number, count, _ := strings.Cut(text, "/")
	i, numberErr := strconv.Atoi(number)
	n, countErr := strconv.Atoi(count)
	if numberErr != nil || countErr != nil || i < 1 || i > n || n > 1e9 {
		return Shard{}, fmt.Errorf("%q is not a shard (write i/n, with i from 1 to n, like 2/3)", text)
	}
	return Shard{i, n}, nil
}

// Of yields the indexes of the shard's runs among so many.
func (s Shard) Of(runs int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for index := s.Number - 1; index < runs; index += s.Count {
			if !yield(index) {
				return
			}
		}
	}
}

// Size counts the shard's runs among so many.
func (s Shard) Size(runs int) int { return (runs - s.Number + s.Count) / s.Count }
