package gen

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/algebra"
	"github.com/logpolar-go/logpolar/gen/internal/naming"
	sym "github.com/logpolar-go/logpolar/symbolic"
)

// OrderLimit is the highest total order that the generator accepts.
const OrderLimit = 12

// An Order gives the exponents of the four state variables in a moment: the
// bearing, the bearing rate, the scaled range rate, and the log-range or inverse range.
type Order [4]int

// The places of the state variables.
const (
	bearing = iota
	bearingRate
	rangeRate
	distance // ρ in LPC, s in MPC
)

// ParseOrder reads an order written as in "0,3,0,0".
func ParseOrder(s string) (Order, error) {
	var q Order
	fields := strings.Split(s, ",")
	if len(fields) != len(q) {
		return Order{}, fmt.Errorf("an order is four exponents with commas between, such as 0,3,0,0; this has %d", len(fields))
	}
	for k, field := range fields {
		n, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil && !errors.Is(err, strconv.ErrRange) { // What is out of range is past the limit too.
			return Order{}, fmt.Errorf("exponent %q is not a whole number", field)
		}
		q[k] = n
	}
	if err := checkOrder(q[:]); err != nil {
		return Order{}, err
	}
	return q, nil
}

func checkOrder(q []int) error {
	switch {
	case slices.Min(q) < 0:
		return errors.New("an exponent is negative")
	case slices.Max(q) > OrderLimit || naming.TotalOf(q) > OrderLimit:
		return fmt.Errorf("the total order is past the limit of %d", OrderLimit)
	case naming.TotalOf(q) == 0:
		return errors.New("the total order is 0, and must be at least 1")
	}
	return nil
}

// Total returns the sum of the exponents.
func (q Order) Total() int { return q[0] + q[1] + q[2] + q[3] }

// String returns the form that [ParseOrder] reads.
func (q Order) String() string { return naming.JoinInts(q[:], ",") }

// ordersOf lists every order of n variables with a total from low to high, as naming.CompareOrders sorts them.
func ordersOf(n, low, high int) (orders [][]int) {
	var extend func(q []int, left int)
	extend = func(q []int, left int) {
		if len(q) == n-1 {
			orders = append(orders, slices.Concat(q, []int{left}))
			return
		}
		for k := left; k >= 0; k-- {
			extend(append(q, k), left-k)
		}
	}
	for total := low; total <= high; total++ {
		extend(nil, total)
	}
	return orders
}

// countOrders returns how many ordersOf would list.
func countOrders(n, low, high int) (count float64) {
	for total := max(low, 1); total <= high; total++ {
		ways, _ := binomial(n-1+total, total).Value().Float64()
		count += ways
	}
	return count
}

// ordersBetween is ordersOf for the turn.
func ordersBetween(low, high int) (orders []Order) {
	for _, q := range ordersOf(len(Order{}), low, high) {
		orders = append(orders, Order(q))
	}
	return orders
}

// variables lists each variable as many times as its exponent.
func (q Order) variables() []int {
	var list []int
	for k, n := range q {
		list = append(list, slices.Repeat([]int{k}, n)...)
	}
	return list
}

// plus returns q with n added to exponent k.
func (q Order) plus(k, n int) Order {
	q[k] += n
	return q
}

func (q Order) minus(p Order) Order {
	return Order{q[0] - p[0], q[1] - p[1], q[2] - p[2], q[3] - p[3]}
}

// rarest returns the variable with the lowest exponent above zero. Recursions
// that remove it first have the fewest terms.
func (q Order) rarest() int {
	best := -1
	for k, n := range q {
		if n > 0 && (best < 0 || n < q[best]) {
			best = k
		}
	}
	return best
}

// parts yields every order that exceeds q in no exponent.
func (q Order) parts() iter.Seq[Order] {
	return func(yield func(Order) bool) {
		for p := (Order{}); yield(p) && p != q; {
			k := 0
			for ; p[k] == q[k]; k++ {
				p[k] = 0
			}
			p[k]++
		}
	}
}

// choose returns the product of the binomial coefficients of q over p.
func (q Order) choose(p Order) *sym.Expr {
	product := big.NewInt(1)
	for k := range q {
		product.Mul(product, new(big.Int).Binomial(int64(q[k]), int64(p[k])))
	}
	return sym.Number(new(big.Rat).SetInt(product))
}

func binomial(n, k int) *sym.Expr { return Order{n}.choose(Order{k}) }

// alternate returns (−1)ⁿ.
func alternate(n int) *sym.Expr { return algebra.Integer(1 - 2*(n&1)) }
