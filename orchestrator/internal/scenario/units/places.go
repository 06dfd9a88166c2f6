package units

import (
	"strconv"

	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
)

// ReadPoint reads [x, y], if the key is present.
func ReadPoint(r document.Reader, into *propagation.Point) {
	if !r.Present() {
		return
	}
	if r.Kind != document.List || len(r.Items) != 2 {
		r.Errorf("expected two coordinates in metres, like [40, 0] or, with decimal points, [12.5, 0.5]")
		return
	}
	items := r.List()
	document.Read(items[0], Coordinate, &into.X)
	document.Read(items[1], Coordinate, &into.Y)
}

// ReadPlace reads [x, y] or [x, y, height], if the key is present.
func ReadPlace(r document.Reader, into *propagation.Point) {
	if r.Kind != document.List || len(r.Items) != 3 {
		if r.Present() && (r.Kind != document.List || len(r.Items) != 2) {
			r.Errorf("expected two coordinates in metres and perhaps a height, like [40, 0], [40, 0, 12] or, with decimal points, [12.5, 0.5]")
		} else {
			ReadPoint(r, into)
		}
		return
	}
	items := r.List()
	if first, second := decimalComma(items[0], items[1]), decimalComma(items[1], items[2]); first != second {
		r.Errorf("a comma with no space after it may mark decimals; write those with a point, and a height like [40, 0, 12]")
		return
	}
	document.Read(items[0], Coordinate, &into.X)
	document.Read(items[1], Coordinate, &into.Y)
	document.Read(items[2], Within(Coordinate, "0m", "100000km"), &into.Z)
}

// decimalComma reports whether two items are written like 12,5.
func decimalComma(a, b document.Reader) bool {
	_, err := strconv.Atoi(a.Text)
	return err == nil && a.Place.Line == b.Place.Line && b.Place.Column == a.Place.Column+len(a.Text)+1
}
