package mesh

import "slices"

// patchBits makes patches of 8 by 8 samples.
const patchBits = 3

// arrange sorts the triangles by patch. Insertion leaves neighbours far apart in
// memory, so a pass over them would keep missing the cache. The sorted triangles
// go into buffer, and the old slice is returned for reuse.
func (t *tin) arrange(buffer []triangle) []triangle {
	columns := int(t.box.hi.x-t.box.lo.x)>>patchBits + 1
	patchOf := func(p point) int { return int(p.y-t.box.lo.y)>>patchBits*columns + int(p.x-t.box.lo.x)>>patchBits }
	next := make([]int32, patchOf(t.box.hi)+2)
	for i := range t.triangles {
		next[patchOf(t.triangles[i].corners[0])+1]++
	}
	for k := range len(next) - 1 {
		next[k+1] += next[k]
	}
	places := make([]int32, len(t.triangles))
	for i := range t.triangles {
		k := patchOf(t.triangles[i].corners[0])
		places[i] = next[k]
		next[k]++
	}
	old := t.triangles
	t.triangles = slices.Grow(buffer[:0], len(old))[:len(old)]
	for i, place := range places {
		tr := &t.triangles[place]
		*tr = old[i]
		for k, twin := range &old[i].twins {
			if twin != none {
				tr.twins[k] = firstEdge(int(places[twin.triangle()])) | twin&3
			}
		}
	}
	return old
}
