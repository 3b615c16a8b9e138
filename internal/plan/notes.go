package plan

// NoteSampling gives a note if the cell size could not be kept, or if a noise is too fine for the samples.
func (p *Plan) NoteSampling() {
	p.noteCell()
	for _, n := range p.fineNoises() {
		p.noteFine(n)
	}
}

// NoteFlat gives a note that the terrain is flat. atAnySize says that more samples would not help.
// Without it, a quick look gets no note, since the full size may have relief.
func (p *Plan) NoteFlat(atAnySize bool) {
	switch {
	case !atAnySize && p.full != nil:
	case len(p.fineNoises()) > 0:
		p.Notef("the terrain is flat without that noise")
	default:
		p.Notef("the terrain is flat; noise shows only if its scale spans a few samples, which are %.3g m apart",
			p.fullCell())
	}
}
