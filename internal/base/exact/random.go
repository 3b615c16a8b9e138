package exact

import "math"

// Seed derives the seed of one part from the seed of a whole. Near seeds and near
// parts give unrelated results.
func Seed(whole, part uint64) uint64 { return Scramble(Scramble(whole+0x9e3779b97f4a7c15) + part) }

// Scramble is the finaliser of SplitMix64.
func Scramble(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// Beds is value noise in one dimension, from -0.5 to 0.5, as in layers of rock.
func Beds(seed uint64, depth float32) float32 {
	floor := float32(math.Floor(float64(Clamp(depth, -1e18, 1e18))))
	tone := func(bed int64) float32 { return float32(float32(Scramble(seed+uint64(bed))>>48)/65535) - 0.5 }
	return Lerp(tone(int64(floor)), tone(int64(floor)+1), Smoothstep(0, 1, depth-floor))
}
