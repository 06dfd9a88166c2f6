package kit

import (
	"iter"
	"slices"
)

// Table is a map that keeps the order in which its keys were added, so that a
// loop over it does the same in every run. Its zero value is ready.
type Table[K comparable, V any] struct {
	values map[K]*V
	order  []tableEntry[K, V]
	// latest is the entry that was found last. The next key is most often the same.
	latest tableEntry[K, V]
}

type tableEntry[K comparable, V any] struct {
	key   K
	value *V
}

// Get returns nil for a key that is absent.
func (t *Table[K, V]) Get(key K) *V {
	if t.latest.value == nil || t.latest.key != key {
		t.latest = tableEntry[K, V]{key, t.values[key]}
	}
	return t.latest.value
}

// Ensure adds a zero value for a key that is absent.
func (t *Table[K, V]) Ensure(key K) *V {
	value := t.Get(key)
	if value == nil {
		if t.values == nil {
			t.values = map[K]*V{}
		}
		value = new(V)
		t.values[key], t.order = value, append(t.order, tableEntry[K, V]{key, value})
	}
	return value
}

// Len counts the entries.
func (t *Table[K, V]) Len() int { return len(t.order) }

// All yields the entries that there are at the start. Nothing may be deleted meanwhile.
func (t *Table[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		for _, e := range t.order {
			if !yield(e.key, e.value) {
				return
			}
		}
	}
}

// Keys returns them in the order of All.
func (t *Table[K, V]) Keys() (keys []K) {
	for key := range t.All() {
		keys = append(keys, key)
	}
	return keys
}

// Prune deletes the entries for which gone is true.
func (t *Table[K, V]) Prune(gone func(K, *V) bool) {
	t.order = slices.DeleteFunc(t.order, func(e tableEntry[K, V]) bool {
		if !gone(e.key, e.value) {
			return false
		}
		delete(t.values, e.key)
		t.latest.value = nil
		return true
	})
}

// Delete deletes one entry.
func (t *Table[K, V]) Delete(key K) {
	if t.values[key] != nil {
		t.Prune(func(other K, _ *V) bool { return other == key })
	}
}
