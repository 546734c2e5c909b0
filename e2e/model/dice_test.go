package model

import (
	"fmt"
	"hash/fnv"
	"math"
	"slices"

	"pgregory.net/rapid"
)

// dice make all the choices of one step from one draw. Each choice depends on the names of the candidates and not on
// their order, so when rapid drops a step, the steps after it mostly stay as they were. That lets a failure shrink.
type dice uint64

// someDice mixes several numbers, as rapid favors small ones and a single one would often repeat.
func someDice(salt string) *rapid.Generator[dice] {
	numbers := rapid.SliceOfN(rapid.Uint64(), 4, 4)
	return rapid.Map(numbers, func(drawn []uint64) dice { return dice(0).fork(fmt.Sprint(salt, drawn)) })
}

// fork gives independent dice for each label.
func (d dice) fork(label string) dice {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(label)) // a hash takes every write
	// This is the last step of SplitMix64.
	x := hash.Sum64() + uint64(d)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return dice(x ^ x>>31)
}

// roll is above 0 and below 1.
func (d dice) roll(label string) float64 { return (float64(d.fork(label)>>12) + 0.5) / (1 << 52) }

func (d dice) chance(label string, of float64) bool { return d.roll(label) < of }

// pick chooses a candidate in proportion to its weight. It returns the zero value if none has any.
func pick[T any](d dice, label string, from []T, weight func(T) float64) T {
	var chosen T
	d = d.fork(label)
	best := math.Inf(1)
	for _, candidate := range from {
		share := weight(candidate)
		if share == 0 {
			continue
		}
		score := -math.Log(d.roll(fmt.Sprint(candidate))) / share
		if score < best {
			chosen, best = candidate, score
		}
	}
	return chosen
}

func oneOf[T any](d dice, label string, from ...T) T {
	return pick(d, label, from, func(T) float64 { return 1 })
}

// only is a weight that rules a candidate in or out.
func only(allowed bool) float64 {
	if allowed {
		return 1
	}
	return 0
}

// favor is a weight that makes a candidate some times likelier.
func favor(favored bool, times float64) float64 {
	if favored {
		return times
	}
	return 1
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(item T) bool { return !keep(item) })
}

func without[T comparable](all []T, unwanted T) []T {
	return filter(all, func(item T) bool { return item != unwanted })
}

func with[T comparable](all []T, wanted T) []T {
	if slices.Contains(all, wanted) {
		return all
	}
	return append(slices.Clip(all), wanted)
}
