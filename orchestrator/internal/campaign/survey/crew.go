package survey

import (
	"context"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// crew carries out runs side by side. Each writes to a place of its own, so their order changes nothing.
type crew struct {
	ctx  context.Context
	jobs int
	say  func(format string, args ...any)
}

func (c crew) each(tasks []func(context.Context) error) error {
	const linePeriod = 10 * time.Second
	group, ctx := errgroup.WithContext(c.ctx)
	group.SetLimit(c.jobs)
	var done atomic.Int64
	lastLine := time.Now()
	for _, task := range tasks {
		group.Go(func() error {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			defer done.Add(1)
			return task(ctx)
		})
		if time.Since(lastLine) > linePeriod {
			lastLine = time.Now()
			c.say("%d/%d runs", done.Load(), len(tasks))
		}
	}
	return group.Wait()
}
