package importer

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/exchange/sheet"
	"meshlab/orchestrator/internal/scenario/units"
)

var (
	lengthScales = scales{factors: map[string]float64{"": 1, "m": 1, "metres": 1, "meters": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}}
	degreeScales = scales{small: true, factors: map[string]float64{
		"": 1, "°": 1, "deg": 1, "degrees": 1, "wgs84": 1, "n": 1, "°n": 1, "° n": 1, "e": 1, "°e": 1, "° e": 1, "s": -1, "°s": -1, "° s": -1, "w": -1, "°w": -1, "° w": -1,
	}}
)

// readNodes reads a row for each node or, in a trace, for each node and time.
func (t *table) readNodes() error {
	if err := t.settleXY(); err != nil {
		return err
	}
	trace, nameless := t.isTrace(), !t.has(nameColumn) && !t.has(idColumn) && !t.has(addressColumn)
	if t.has(timeColumn) && !trace {
		t.leaveOut(t.columns[timeColumn].title)
	}
	if nameless && trace {
		t.note("The table names no nodes. Took it for the way of one, which is named after the file.")
	} else if nameless {
		t.note("The table names no nodes. Numbered them by their rows, from n1.")
	}
	type visit struct {
		node *node
		time time.Duration
	}
	visited, number := map[visit]bool{}, 0
	t.eachRow(func() {
		number++
		id, p, gateway, channels := t.nodeID(), t.position(), t.yes(gatewayColumn), t.channels()
		if nameless && trace {
			id = units.NameAfter(t.file.Path)
		} else if nameless {
			id = "n" + strconv.Itoa(number)
		}
		var at time.Duration
		if trace {
			if at, _ = t.time(); p.at == nil && p.place == nil {
				t.fail("the row has no position")
			}
		}
		if t.bad != nil {
			return
		}
		m := t.find(id)
		if !trace || m == nil {
			if m, t.bad = t.list(id, t.cell(nameColumn)); t.bad != nil {
				return
			}
		}
		if !trace {
			m.update(p)
		} else if visited[visit{m, at}] {
			t.fail("the node %q is listed twice for this time", id)
			return
		} else {
			visited[visit{m, at}], m.track = true, append(m.track, waypoint{at, p})
		}
		t.describe(m, gateway, channels)
	})
	return nil
}

func (t *table) describe(m *node, gateway bool, channels []mesh.Channel) {
	t.alias(m, t.cell(addressColumn))
	role := t.cell(typeColumn)
	if role != "" && !isGatewayRole(role) {
		t.leaveOut(fmt.Sprintf("%s %.20q", t.columns[typeColumn].title, role))
	}
	if m.gateway, m.down = m.gateway || gateway || isGatewayRole(role), t.isDown(); channels != nil {
		m.channels = channels
	}
}

func (t *table) nodeID() string {
	return cmp.Or(t.cell(idColumn), t.cell(nameColumn), t.cell(addressColumn))
}

// isTrace tells times at which nodes were somewhere from those at which each was last seen.
func (t *table) isTrace() bool {
	seen := map[string]bool{}
	for _, t.row = range t.rows {
		seen[fold(t.nodeID())] = true
	}
	return t.has(timeColumn) && (t.has(xColumn) || t.has(latitudeColumn)) && 5*len(seen) <= 4*len(t.rows)
}

// settleXY turns x and y into longitude and latitude where that is what they hold.
func (t *table) settleXY() error {
	c := &t.columns
	if !t.has(xColumn) {
		return nil
	}
	if t.has(latitudeColumn) && t.has(longitudeColumn) && t.options.Coordinates != Metres { // x and y may be a drawing's
		t.leaveOut(c[xColumn].title)
		t.leaveOut(c[yColumn].title)
		c[xColumn].index, c[yColumn].index = -1, -1
		return nil
	}
	var points []xy
	for _, t.row = range t.rows {
		x, xUnit, xErr := t.marks.Number(t.cell(xColumn), false)
		y, yUnit, yErr := t.marks.Number(t.cell(yColumn), false)
		if xErr == nil && yErr == nil && xUnit+yUnit == "" {
			points = append(points, xy{x, y, max(sheet.Decimals(t.cell(xColumn)), sheet.Decimals(t.cell(yColumn)))})
		}
	}
	degrees := oneOf(c[xColumn].unit, "°", "deg", "degrees") || t.options.Coordinates == Degrees
	if c[xColumn].unit == "" && !degrees {
		var err error
		if degrees, err = t.areDegrees(points); err != nil {
			return err
		}
	}
	if degrees {
		c[longitudeColumn], c[latitudeColumn] = c[xColumn], c[yColumn]
		c[xColumn].index, c[yColumn].index = -1, -1
	}
	return nil
}

func (t *table) position() (p position) {
	x, hasX := t.number(xColumn, lengthScales)
	y, hasY := t.number(yColumn, lengthScales)
	latitude, hasLatitude := t.number(latitudeColumn, degreeScales)
	longitude, hasLongitude := t.number(longitudeColumn, degreeScales)
	switch {
	case t.doubt != nil:
	case hasX != hasY || hasLatitude != hasLongitude:
		t.fail("%q has only one of its two coordinates", t.nodeID())
	case hasX:
		if p.at = inMetres(x, y); p.at == nil {
			t.fail("%g and %g m are too far away", x, y)
		}
	case math.Abs(latitude) > 90 || math.Abs(longitude) > 180:
		t.fail("a latitude of %g and a longitude of %g are no place on Earth; are they in degrees, and in the right columns?", latitude, longitude)
	case hasLatitude:
		p.place = &place{latitude, longitude}
	}
	height, hasHeight := t.number(heightColumn, lengthScales)
	ground, hasGround := t.number(groundColumn, lengthScales)
	if hasHeight || hasGround {
		p.height = asHeight(height + ground)
	}
	if hasHeight && hasGround {
		t.note("Added %s to %s.", t.columns[heightColumn].title, t.columns[groundColumn].title)
	}
	return p
}
