package exact

// Seed derives the seed of one part from the seed of a whole. Near seeds and near
// parts give unrelated results.
func Seed(whole, part uint64) uint64 { return Scramble(Scramble(whole+0x9e3779b97f4a7c15) + part) }

// Scramble is the finaliser of SplitMix64.
func Scramble(h uint64) uint64 {
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// Mod returns a modulo a positive n, which is never negative.
func Mod[N int | int64](a, n N) N {
	if a %= n; a < 0 {
		return a + n
	}
	return a
}
