package report

import "testing"

func TestAPointIsToldFromItsSweepWithoutSortingThat(t *testing.T) {
	point, sweep := []string{"a"}, make([]string, 1000)
	if count := testing.AllocsPerRun(1, func() { sameValues(point, sweep) }); count > 0 || sameValues(point, sweep) || !sameValues([]string{"a", "b"}, []string{"b", "a"}) {
		t.Errorf("values are compared wrongly, or with %g allocations", count)
	}
}
