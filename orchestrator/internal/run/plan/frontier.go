package plan

import (
	"cmp"
	"container/heap"
	"time"
)

type candidate struct {
	cost                time.Duration
	repeats, dependents int
	link                *Link
}

// frontier is a heap. Ties go to the channel that the path has not just used, to that which the hop before can best
// spare, to the lower channel, and then to the earlier node.
type frontier []candidate

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }

func (f frontier) Less(i, j int) bool {
	a, b := f[i], f[j]
	if a.cost != b.cost {
		return a.cost < b.cost
	}
	return cmp.Or(a.repeats-b.repeats, a.dependents-b.dependents, cmp.Compare(a.link.Channel, b.link.Channel), cmp.Compare(a.link.To, b.link.To)) < 0
}

func (f *frontier) Push(x any) { *f = append(*f, x.(candidate)) }

func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}

// add does without Push, whose argument would be allocated.
func (f *frontier) add(c candidate) {
	*f = append(*f, c)
	heap.Fix(f, len(*f)-1)
}

func (f *frontier) take() candidate {
	nearest := (*f)[0]
	heap.Pop(f)
	return nearest
}
