package mesh

// progress is the largest share of its excess that a repair may leave. It is
// below 1, so that repairs cannot cycle.
const progress = 0.99

// repairByFlip lowers the excess around triangle i by flipping one of its edges, if it can.
func (ed *editor) repairByFlip(i int) bool {
	for e := firstEdge(i); e&3 < 3; e++ {
		if twin := ed.twin(e); twin != none && ed.tryFlip(e, ed.roomToRepair(i, twin.triangle())) {
			return true
		}
	}
	return false
}

// repairByMove lowers the excess around triangle i by moving one of its corners, if it can.
// It tries the n corners with the largest barycentric weights at the worst sample.
func (ed *editor) repairByMove(i, n int) bool {
	tr := &ed.triangles[i]
	a, b, c, w := tr.corners[0], tr.corners[1], tr.corners[2], tr.worst
	weights := [3]int{area(w, b, c), area(a, w, c), area(a, b, w)}
	for range n {
		k := 0
		for j, weight := range &weights {
			if weight > weights[k] {
				k = j
			}
		}
		if weights[k] == 0 {
			break
		}
		weights[k] = 0
		if ed.gather(ed.tin, firstEdge(i)+edge(k)) && !ed.open && ed.nudge(ed.roomToRepair(ed.slots[:ed.n]...)) {
			return true
		}
	}
	return false
}

func (ed *editor) roomToRepair(triangles ...int) float64 {
	total := 0.0
	for _, i := range triangles {
		total += ed.excess(ed.triangles[i].fit)
	}
	return float64(progress * total)
}

// maxRepairs bounds the chain of repairs after one removal. Longer chains rarely succeed.
const maxRepairs = 12

// repairAll reports whether it has brought every faulty triangle within the limit.
func (ed *editor) repairAll() bool {
	for repairs := 0; len(ed.faulty) > 0; {
		last := len(ed.faulty) - 1
		switch i := ed.faulty[last]; {
		case ed.triangles[i].err <= ed.limit:
			ed.faulty = ed.faulty[:last]
		case repairs < maxRepairs && (ed.repairByFlip(i) || ed.repairByMove(i, 3)):
			repairs++
		default:
			return false
		}
	}
	return true
}
