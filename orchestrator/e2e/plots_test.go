package e2e

import (
	"fmt"
	"image/png"
	"regexp"
	"strings"
	"testing"
)

func TestPlotsKeepTheirStylesAndShowWhatIsStated(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("run", u.write("e.yaml", `
topology: {nodes: {a: {at: [0, 0]}, b: {at: [10, 0]}}}
duration: 1s
seeds: 2
variants: {slow: {}, fast: {topology.radio.rate: 12Mbps}}
sweep: {flows.0.rate: [1Mbps, 20Mbps]}
flows: [{from: a, to: b, rate: 1Mbps}]
plots:
  - {name: both, kind: lines, x: flows.0.rate, series: {slow: six, fast: twelve}, size: [4in, 3in], dpi: 100}
  - {name: one, kind: lines, x: flows.0.rate, where: {variant: fast}}
  - {name: quiet, kind: bars, x: flows.0.rate, stated: false, y_scale: log, y_range: [0.1, 100]}
  - {name: spread, kind: cdf, by: variant}
  - {name: all, kind: claims}
claims:
  - {name: Full, source: one, where: {variant: slow, flows.0.rate: 20Mbps}, value: 5}
  - {name: Middle, source: two, where: {variant: fast}, statistic: median, value: 5}
  - {name: Other numbers, source: three, where: {variant: fast, flows.0.rate: 20Mbps, seed: 1}, value: 9}
  - {name: Gain, source: four, where: {variant: fast, flows.0.rate: 20Mbps}, over: {variant: slow}, value: 2}`), "-o", "o")
	text := func(plot string) (all string) {
		for _, match := range regexp.MustCompile(`>([^<]*)</text>`).FindAllStringSubmatch(u.read("o/plots/"+plot+".svg"), -1) {
			all += match[1] + "|"
		}
		return all
	}
	for plot, legend := range map[string]string{
		"both": "|six|twelve|stated: one|", "goodput": "20Mbps|stated: one|", "one": "(Mbit/s)|twelve|", "quiet": "rate|six|twelve|", "spread": "|twelve|stated: two|",
	} {
		if !strings.HasSuffix(text(plot), legend) {
			t.Errorf("%s says %s", plot, text(plot))
		}
	}
	u.contains(text("quiet"), "0.1|1|10|100|")
	u.contains(text("delivery"), "|0.8|1|Mean delivery")
	u.contains(text("all"), "Gain (2×)", "Multiple of the stated figure")
	if one := u.read("o/plots/one.svg"); strings.Contains(one, "#0072b2") || !strings.Contains(one, "#d55e00") {
		t.Error("the second series has taken the first one's colour")
	}
	if size, err := png.DecodeConfig(strings.NewReader(u.read("o/plots/both.png"))); err != nil || size.Width != 400 || size.Height != 300 {
		t.Errorf("%d by %d dots: %v", size.Width, size.Height, err)
	}
	for setting, complaint := range map[string]string{
		"2.y_range=[0, 1]": "a log scale cannot reach 0", "2.y_range=[2, 1]": "the lower first", "2.x_scale=log": "x_scale",
		"0.size=[8, 6]": "needs a unit", "0.size=8cm": "a width and a height", "0.dpi=9000": "1200",
	} {
		u.refused(2, complaint, "run", "e.yaml", "--set", "plots."+setting)
	}
}

// BenchmarkPlots takes what further plots add to the CPU time of a report.
func BenchmarkPlots(b *testing.B) {
	const plots = 200
	u := newUser(b)
	u.run("init")
	cost := func(settings ...string) float64 {
		j := u.finish(u.start(append([]string{"run", "experiment.yaml", "-o", "o"}, settings...)...), 0)
		return (j.ProcessState.UserTime() + j.ProcessState.SystemTime()).Seconds()
	}
	var list string
	for i := range plots {
		list += fmt.Sprintf("{name: p%d, kind: bars, x: seed},", i)
	}
	cost() // which stores the runs
	b.ReportMetric(1e3*(cost("--set", "plots=["+list+"]")-cost())/plots, "ms/plot")
}
