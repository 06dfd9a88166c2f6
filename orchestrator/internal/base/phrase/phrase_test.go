package phrase

import "testing"

func TestPhrases(t *testing.T) {
	for _, c := range [][2]string{
		{Count(0, "node"), "0 nodes"},
		{Count(1, "node"), "1 node"},
		{Some([]string{"a", "b"}, 2), "a, b"},
		{Some([]string{"a", "b", "c"}, 2), "a, b and 1 more"},
		{Percent(0.126), "13%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
