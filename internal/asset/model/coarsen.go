package model

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// coarser returns a level of detail for a user's model, within that level's budget.
func coarser(parts []Part, level int) []Part {
	budget := Budget[level]
	if triangles(parts) <= budget {
		return parts
	}
	var solids []Part
	var cards []card
	for i := range parts {
		solid, found := parts[i].split()
		solids, cards = append(solids, solid), append(cards, found...)
	}
	var coarse []Part
	if len(cards) == 0 {
		coarse = clustered(solids, budget)
	} else if level < Levels-1 {
		coarse = clustered(solids, budget/3)
		coarse = joined(append(coarse, thinnedCards(cards, budget-triangles(coarse))...))
	}
	if len(coarse) == 0 {
		coarse = joined([]Part{impostor(parts)})
	}
	if len(coarse) == 0 { // nothing of it shows
		return parts
	}
	return coarse
}

// A card is a small piece of a cut-out part that touches no other: a leaf or a twig.
type card struct {
	of        *Part
	triangles [][3]uint32
}

// split returns a part's cards, and the rest of it.
func (p *Part) split() (solid Part, cards []card) {
	const mostInCard = 64 // triangles
	solid = *p
	if p.Skin.Cutoff == 0 {
		return solid, nil
	}
	// Vertices are joined into pieces by union and find, first where they coincide.
	leaders, firstAt := make([]uint32, len(p.Positions)), map[vec]uint32{}
	for i, at := range p.Positions {
		if _, ok := firstAt[at]; !ok {
			firstAt[at] = uint32(i)
		}
		leaders[i] = firstAt[at]
	}
	find := func(i uint32) uint32 {
		for ; leaders[i] != i; i = leaders[i] {
			leaders[i] = leaders[leaders[i]]
		}
		return i
	}
	for _, t := range p.Triangles {
		leaders[find(t[1])] = find(t[0])
		leaders[find(t[2])] = find(t[0])
	}
	pieces := make([][][3]uint32, len(p.Positions))
	for _, t := range p.Triangles {
		pieces[find(t[0])] = append(pieces[find(t[0])], t)
	}
	solid.Triangles = nil
	for _, piece := range pieces {
		if len(piece) > mostInCard {
			solid.Triangles = append(solid.Triangles, piece...)
		} else if piece != nil {
			cards = append(cards, card{p, piece})
		}
	}
	return solid, cards
}

// thinnedCards keeps an even sample of the cards, and enlarges them to keep the crown as dense.
func thinnedCards(cards []card, budget int) (kept []Part) {
	const mostGrowth = 5
	total := 0
	for _, c := range cards {
		total += len(c.triangles)
	}
	growth := exact.Clamp(exact.Sqrt(share(total, budget)), 1, mostGrowth)
	credit := 0 // each card earns its share of the budget, and is kept when that pays for it
	for _, c := range cards {
		if credit += len(c.triangles) * min(budget, total); credit < len(c.triangles)*total {
			continue
		}
		credit -= len(c.triangles) * total
		part, renumbered := Part{Skin: c.of.Skin}, map[uint32]uint32{}
		for _, t := range c.triangles {
			for k, i := range t {
				if _, ok := renumbered[i]; !ok {
					renumbered[i] = part.vertex(c.of.Positions[i], c.of.Normals[i], c.of.UVs[i], c.of.Colors[i])
				}
				t[k] = renumbered[i]
			}
			part.Triangles = append(part.Triangles, t)
		}
		low, high := Bounds([]Part{part})
		for i, p := range part.Positions {
			part.Positions[i] = vec(low).mix(high, 0.5).mix(p, growth)
		}
		kept = append(kept, part)
	}
	return kept
}

// clustered simplifies by the method of Rossignac and Borrel: the vertices in each cell of a grid
// become one. It takes the finest grid that meets the budget.
func clustered(parts []Part, budget int) []Part {
	const finest, coarsening = 1.0 / 64, 1.25
	const dense = 50_000 // triangles
	coarse := slices.Clone(parts)
	for cell := float32(finest); triangles(coarse) > budget; cell = mul(cell, coarsening) {
		for i, part := range parts {
			coarse[i] = part.snapped(cell)
		}
		if triangles(parts) > dense { // later tries start from this one, which is nearly as good and much smaller
			parts = joined(coarse)
			coarse = slices.Clone(parts)
		}
	}
	for i := range coarse {
		coarse[i].Triangles = slices.Clone(coarse[i].Triangles) // joined changes them
	}
	return joined(coarse)
}

// snapped moves each vertex to the mean of its cell, and drops the triangles that collapse.
// Vertices keep their UVs and normals, so seams stay seams.
func (p Part) snapped(cell float32) Part {
	type cluster struct {
		sum   vec
		count int
	}
	var clusters []cluster
	numbers, clusterOf := map[[3]int32]int{}, make([]int, len(p.Positions))
	for i, at := range p.Positions {
		var key [3]int32
		for axis, v := range at {
			key[axis] = int32(math.Round(float64(v / cell)))
		}
		number, ok := numbers[key]
		if !ok {
			number, clusters = len(clusters), append(clusters, cluster{})
			numbers[key] = number
		}
		clusterOf[i], clusters[number] = number, cluster{clusters[number].sum.add(at), clusters[number].count + 1}
	}
	whole, seen := p.Triangles, map[[3]int]bool{}
	p.Positions, p.Triangles = make([][3]float32, len(p.Positions)), nil
	for i, number := range clusterOf {
		p.Positions[i] = clusters[number].sum.scale(share(1, clusters[number].count))
	}
	for _, t := range whole {
		a, b, c := clusterOf[t[0]], clusterOf[t[1]], clusterOf[t[2]]
		for a > b || a > c { // the same triangle may start at any corner
			a, b, c = b, c, a
		}
		if key := [3]int{a, b, c}; a != b && b != c && a != c && !seen[key] {
			seen[key], p.Triangles = true, append(p.Triangles, t)
		}
	}
	return p
}
