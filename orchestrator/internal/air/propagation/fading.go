package propagation

import (
	"math"
	"sync"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/base/random"
)

// Fading varies a path's strength over time. It is a function of the path's
// seed and the time, so it does not depend on when frames are sent.
type Fading struct {
	// Sigma, if positive, makes the gain log-normal with a median of 0 dB.
	// Otherwise the gain is Rician with a mean of 1.
	Sigma phy.DB
	// K is the Rician ratio of direct to scattered power; 0 is Rayleigh fading.
	K phy.Ratio
	// Coherence is the time between independent values.
	Coherence time.Duration
}

// fadingSteps is how many values a gain takes in one time of coherence.
const fadingSteps = 16

// Knots remembers the latest of the independent values that gains lie between. Each serves many steps, in both directions.
type Knots [1024]struct {
	seed random.Seed
	x, y float64
}

func (ks *Knots) normals(seed random.Seed) (x, y float64) {
	k := &ks[seed%random.Seed(len(ks))]
	if k.seed != seed {
		k.seed = seed
		k.x, k.y = seed.Normals()
	}
	return k.x, k.y
}

// weights has, for each step, those of the knots before and after it. Their squares sum to 1, which keeps the variance.
var weights = func() (w [fadingSteps]struct{ last, next float64 }) {
	for step := range w {
		w[step].next, w[step].last = math.Sincos(math.Pi / 2 * float64(step) / fadingSteps)
	}
	return w
}()

// Gain returns a path's gain at an instant, and until when it holds.
func (f *Fading) Gain(path random.Seed, at mesh.Instant, knots *Knots) (gain phy.Ratio, until mesh.Instant) {
	// Each path has its own phase, so that paths do not all turn together.
	phase, length := time.Duration(uint64(path)%uint64(f.Coherence)), f.Coherence/fadingSteps
	step := int64((time.Duration(at) + phase) / length)
	knot := step / fadingSteps
	x0, y0 := knots.normals(path.Numbered(knot))
	x1, y1 := knots.normals(path.Numbered(knot + 1))
	last, next := weights[step%fadingSteps].last, weights[step%fadingSteps].next
	return f.gain(last*x0+next*x1, last*y0+next*y1), mesh.Instant(time.Duration(step+1)*length - phase)
}

// gain shapes two standard normal values into the distribution.
func (f *Fading) gain(x, y float64) phy.Ratio {
	if f.Sigma > 0 {
		return (f.Sigma * phy.DB(x)).Ratio()
	}
	k := float64(f.K)
	direct, scatter := math.Sqrt(k/(k+1)), math.Sqrt(0.5/(k+1))
	re, im := direct+scatter*x, scatter*y
	return phy.Ratio(re*re + im*im)
}

// Mean returns the mean of value over the distribution of gains.
func (f *Fading) Mean(value func(gain phy.Ratio) float64) float64 {
	gains, known := typicalGains.Load(*f)
	if !known {
		gains, _ = typicalGains.LoadOrStore(*f, f.sample())
	}
	sum := 0.0
	for _, gain := range gains.([]phy.Ratio) {
		sum += value(gain)
	}
	return sum / latticePoints
}

// A Fibonacci lattice covers the unit square evenly.
const latticePoints, latticeStride = 233, 144

var typicalGains sync.Map // by Fading

func (f *Fading) sample() []phy.Ratio {
	normal := func(i int) float64 { return math.Sqrt2 * math.Erfinv(2*(float64(i)+0.5)/latticePoints-1) }
	gains := make([]phy.Ratio, latticePoints)
	for i := range gains {
		gains[i] = f.gain(normal(i), normal(i*latticeStride%latticePoints))
	}
	return gains
}

// Headroom returns a gain that is exceeded about once in 10,000 times or less.
// Paths that would be inaudible even so are left out of the model.
func (f *Fading) Headroom() phy.DB {
	if f == nil {
		return 0
	}
	return f.gain(4.3, 0).DB()
}
