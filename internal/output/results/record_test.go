package results

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAppendFixedAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		decimals := random.IntN(8)
		x := random.NormFloat64() * math.Pow10(random.IntN(10)-decimals)
		if random.IntN(20) == 0 {
			x *= 1e20
		}
		want := strconv.FormatFloat(x, 'f', decimals, 64)
		if rounded, _ := strconv.ParseFloat(want, 64); rounded == 0 {
			want = strconv.FormatFloat(0, 'f', decimals, 64)
		}
		if got := string(appendFixed(nil, x, decimals)); got != want && math.Abs(x)*math.Pow10(decimals) < 1e11 || len(got) != len(want) {
			t.Fatalf("%v to %d decimals is %s, want %s", x, decimals, got, want)
		}
	}
}

func TestRoundingNeverReachesTheNextUnit(t *testing.T) {
	if got := string(appendDirection(nil, 359.96, 1)); got != "0.0" {
		t.Errorf("359.96° is %s", got)
	}
	if got := string(appendCoordinate(nil, -4.99999999, 3, "EW")); got != "005 00 00.000 W" {
		t.Errorf("4.99999999° W is %s", got)
	}
}
