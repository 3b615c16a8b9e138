package fastpng

func appendFiltered(dst, row, above []byte, pixelSize int) []byte {
	dst = append(dst, 4)
	for i := range pixelSize {
		dst = append(dst, row[i]-above[i])
	}
	for i := pixelSize; i < len(row); i++ {
		dst = append(dst, row[i]-byte(paeth(int(row[i-pixelSize]), int(above[i]), int(above[i-pixelSize]))))
	}
	return dst
}

func paeth(left, above, corner int) int {
	best, cost := left, abs(above-corner)
	if c := abs(left - corner); c < cost {
		best, cost = above, c
	}
	if abs(left+above-2*corner) < cost {
		best = corner
	}
	return best
}

func abs(v int) int { return max(v, -v) }
