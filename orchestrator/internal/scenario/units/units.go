// Package units reads quantities and names as files and flags spell them. It knows no key.
package units

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"meshlab/nodeimage/mesh"
	"meshlab/orchestrator/internal/air/phy"
	"meshlab/orchestrator/internal/air/propagation"
	"meshlab/orchestrator/internal/scenario/document"
)

var quantityPattern = regexp.MustCompile(`^([-+]?(?:\d+,\d+|\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[\s\p{Zs}]*(\S*)$`)

// thousands matches a number whose comma may be a decimal one or not.
var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// Quantity reads a number and multiplies it by its unit's scale. The scales are
// keyed in lower case; the key "" allows a bare number.
func Quantity(text, what, example string, scales map[string]float64) (float64, error) {
	match := quantityPattern.FindStringSubmatch(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"))
	if match == nil {
		return 0, fmt.Errorf("%q is not %s (write it like %s)", text, what, example)
	}
	if thousands.MatchString(match[1]) {
		return 0, fmt.Errorf("the comma in %q may mark decimals or thousands; write %s or %s", text, strings.ReplaceAll(match[1], ",", "."), strings.ReplaceAll(match[1], ",", ""))
	}
	number, err := strconv.ParseFloat(strings.ReplaceAll(match[1], ",", "."), 64)
	scale, known := scales[strings.ToLower(match[2])]
	switch {
	case !known && match[2] == "":
		return 0, fmt.Errorf("%q needs a unit (write it like %s)", text, example)
	case !known:
		return 0, fmt.Errorf("%q is not %s (write it like %s)", text, what, example)
	case err != nil || math.Abs(number*scale) > 1e17:
		return 0, fmt.Errorf("%q is too large", text)
	}
	return number * scale, nil
}

// Within limits a parser to a range, given as it would be written.
func Within[T cmp.Ordered](parse document.Parser[T], lowest, highest string) document.Parser[T] {
	low, lowErr := parse(lowest)
	high, highErr := parse(highest)
	if err := cmp.Or(lowErr, highErr); err != nil {
		panic(err)
	}
	return func(text string) (T, error) {
		value, err := parse(text)
		if err == nil && (value < low || value > high) {
			err = fmt.Errorf("%q is out of range (use %s to %s)", text, lowest, highest)
		}
		return value, err
	}
}

// Text reads any text.
func Text(text string) (string, error) { return text, nil }

// Number reads a bare number.
func Number(text string) (float64, error) {
	return Quantity(text, "a number", "2.5", map[string]float64{"": 1})
}

// Int reads a whole number.
func Int(text string) (int, error) {
	n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSpace(text), ".0"))
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number", text)
	}
	return n, nil
}

// Bytes reads a size.
func Bytes(text string) (int, error) {
	if strings.HasSuffix(text, "b") {
		return 0, fmt.Errorf("%q would be bits; sizes are in bytes (write it like 1300 or 12kB)", text)
	}
	if n, err := Int(text); err == nil || !strings.ContainsAny(text, "Bb") {
		return n, err
	}
	size, err := Quantity(text, "a size", "1300 or 12kB", map[string]float64{"b": 1, "byte": 1, "bytes": 1, "kb": 1e3, "kib": 1 << 10, "mb": 1e6, "mib": 1 << 20})
	return int(math.Round(size)), err
}

// Bool reads true or false, also as yes, no, on and off.
func Bool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

// OneOf accepts the given words in any case.
func OneOf[T ~string](what string, choices ...T) document.Parser[T] {
	return func(text string) (T, error) {
		if i := slices.IndexFunc(choices, func(c T) bool { return strings.EqualFold(string(c), text) }); i >= 0 {
			return choices[i], nil
		}
		words := make([]string, len(choices))
		for i, choice := range choices {
			words[i] = string(choice)
		}
		return "", fmt.Errorf("unknown %s %q %s", what, text, document.Suggest(text, words))
	}
}

var rateScales = func() map[string]float64 {
	scales := map[string]float64{"k": 1e3, "m": 1e6, "g": 1e9}
	for prefix, scale := range map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9} {
		for _, unit := range []string{"bps", "bit/s", "bits/s", "b/s", "bit"} {
			scales[prefix+unit] = scale
		}
	}
	return scales
}()

// Rate reads a bit rate.
var Rate = Within(AnyRate, "1bps", "100Gbps")

// CableRate reads that of a wired link.
var CableRate = Within(AnyRate, "1kbps", "100Gbps")

// AnyRate reads a bit rate of any size.
func AnyRate(text string) (mesh.Rate, error) {
	if strings.HasSuffix(text, "B/s") || strings.HasSuffix(text, "Bps") {
		return 0, fmt.Errorf("%q would be bytes; rates are in bits (write it like 6Mbps)", text)
	}
	rate, err := Quantity(text, "a bit rate", "6Mbps or 500kbps", rateScales)
	return mesh.Rate(math.Round(rate)), err
}

var timeScales = map[string]float64{
	"ns": 1, "us": 1e3, "µs": 1e3, "μs": 1e3, "ms": 1e6, "s": 1e9, "sec": 1e9, "m": 60e9, "min": 60e9, "h": 3600e9,
	"msec": 1e6, "secs": 1e9, "second": 1e9, "seconds": 1e9, "mins": 60e9, "minute": 60e9, "minutes": 60e9, "hour": 3600e9, "hours": 3600e9,
}

// AnyTime reads a time of any length or sign.
func AnyTime(text string) (time.Duration, error) {
	if d, err := time.ParseDuration(text); err == nil {
		return d, nil
	}
	ns, err := Quantity(text, "a time", "10s, 5ms or 2m", timeScales)
	return time.Duration(math.Round(ns)), err
}

// Time reads a time from zero, and Period one above it.
var (
	Time   = Within(AnyTime, "0s", "10000h")
	Period = Within(AnyTime, "1us", "10000h")
)

// LongestDelay is the most that a link can add.
const LongestDelay = 10 * time.Second

// Delay reads that of a link.
var Delay = Within(AnyTime, "0s", LongestDelay.String())

// DB reads a ratio in decibels.
func DB(text string) (phy.DB, error) {
	db, err := Quantity(text, "a ratio in dB", "10dB", map[string]float64{"db": 1})
	return phy.DB(db), err
}

// Loss reads an attenuation.
var Loss = Within(DB, "0dB", "1000dB")

// Level reads a power.
var Level = Within(func(text string) (mesh.DBm, error) {
	if mw, err := Quantity(text, "", "", map[string]float64{"mw": 1, "w": 1000}); err == nil && mw > 0 {
		return phy.Milliwatts(mw).DBm(), nil
	}
	level, err := Quantity(text, "a power", "16dBm or 100mW", map[string]float64{"dbm": 1})
	return mesh.DBm(level), err
}, "-150dBm", "70dBm")

// Coordinate reads a position along one axis.
var Coordinate = Within(func(text string) (propagation.Metres, error) {
	metres, err := Quantity(text, "a distance", "40 or 40m", map[string]float64{"": 1, "m": 1, "km": 1000, "cm": 0.01})
	return propagation.Metres(metres), err
}, "-100000km", "100000km")

// Distance reads a length.
var Distance = Within(Coordinate, "0.01m", "100000km")

// Share reads a percentage, or a fraction of 1.
func Share(text string) (float64, error) {
	share, err := Quantity(text, "a share", "70%", map[string]float64{"%": 0.01, "": 1})
	if err == nil && (share < 0 || share > 1) {
		err = fmt.Errorf("%q is out of range (use 0%% to 100%%, with the sign)", text)
	}
	return share, err
}

// Channel reads a channel's number.
func Channel(text string) (mesh.Channel, error) {
	n, err := Int(text)
	if err != nil || n < 1 || n > math.MaxUint8 {
		return 0, fmt.Errorf("%q is not a channel (use a number from 1 to 255)", text)
	}
	return mesh.Channel(n), nil
}

// BandNames has each band's name, in the order of mesh.Band.
var BandNames = []string{mesh.Band2GHz.String(), mesh.Band5GHz.String()}

// Band reads a band's name.
func Band(text string) (mesh.Band, error) {
	name, err := OneOf("band", BandNames...)(strings.NewReplacer(" ", "", ",", ".").Replace(text))
	return mesh.Band(max(0, slices.Index(BandNames, name))), err
}

// Angle reads degrees.
func Angle(text string) (propagation.Degrees, error) {
	angle, err := Quantity(text, "an angle in degrees", "90", map[string]float64{"": 1, "°": 1, "deg": 1, "degrees": 1})
	return propagation.Degrees(angle), err
}

// Magnitude reads a swept value as a number for an axis, in the unit that it names.
func Magnitude(label string) (value float64, unit string, ok bool) {
	if number, err := Number(label); err == nil {
		return number, "", true
	}
	if d, err := AnyTime(label); err == nil && !strings.HasSuffix(label, "m") { // 5m may be metres
		return d.Seconds(), "s", true
	}
	if rate, err := Rate(label); err == nil && !strings.HasSuffix(label, "m") {
		return float64(rate) / 1e6, "Mbit/s", true
	}
	if match := quantityPattern.FindStringSubmatch(label); match != nil && !strings.HasPrefix(label, "802.11") {
		number, err := Number(match[1])
		return number, match[2], err == nil
	}
	return 0, "", false
}

// Count reads how many there are of something.
var Count = Within(Int, "0", "1000000")
