package plan

// NoteSampling tells where the samples do not suit what the preset asks for.
func (p *Plan) NoteSampling() {
	p.noteCell()
	for _, n := range p.fineNoises() {
		p.noteFine(n)
	}
}

// NoteFlat tells that the terrain has no relief at its size, or, if always is
// set, at any. A quick look that is merely too coarse says nothing of the full size.
func (p *Plan) NoteFlat(always bool) {
	switch {
	case !always && p.full != nil:
	case len(p.fineNoises()) > 0:
		p.Notef("the terrain is flat without that noise")
	default:
		p.Notef("the terrain is flat; noise shows only if its scale spans a few samples, which are %.3g m apart",
			p.fullCell())
	}
}
