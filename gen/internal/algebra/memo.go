package algebra

// A Memo remembers the values of a function.
type Memo[K comparable, V any] struct{ Known map[K]V }

// Get returns the value for a key, and computes it only the first time.
func (m *Memo[K, V]) Get(key K, compute func() V) V {
	value, ok := m.Known[key]
	if !ok {
		value = compute()
		if m.Known == nil {
			m.Known = map[K]V{}
		}
		m.Known[key] = value
	}
	return value
}
