package render

// laneBits is a third of a word. Three numbers that lie in lanes of it take one addition to add.
const laneBits = 21

func lanes(a, b, c int64) int64 { return a + b<<laneBits + c<<(2*laneBits) }
