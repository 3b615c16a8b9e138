package render

// A 64-bit word holds three numbers side by side, in lanes of laneBits. One addition then adds all three.
const laneBits = 21

func lanes(a, b, c int64) int64 { return a + b<<laneBits + c<<(2*laneBits) }
