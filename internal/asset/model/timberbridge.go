package model

// The measures of a timber bridge, in metres.
const (
	plankWidth     = 0.28
	plankThickness = 0.08
	girderDepth    = 0.4
	railHeight     = 1.05
	postSpacing    = 2
	baysInSpan     = 3
)

// timberBridge returns planks on girders, with rails, on trestles between stone abutments.
func (d *deck) timberBridge(level int, r *rng) []Part {
	wood, walls := Part{Skin: timberSkin()}, Part{Skin: masonrySkin()}
	spans := d.pieces(postSpacing*baysInSpan, mostSpans)
	bays := spans * baysInSpan
	post := func(i int) float32 { return mul(d.length(), share(i, bays)) }
	for _, side := range [2]float32{-d.half, d.half} {
		for i := range bays + 1 {
			here, next := post(i), post(i+1)
			wood.beam(r, d.at(here, side, -girderDepth), d.at(here, side, railHeight+0.12), 0.14, 0.14)
			if i == bays {
				break
			}
			inset, under := mul(side, 0.8), float32(-plankThickness-girderDepth/2)
			wood.beam(r, d.at(here, inset, under), d.at(next, inset, under), 0.22, girderDepth)
			wood.beam(r, d.at(here, side, railHeight), d.at(next, side, railHeight), 0.12, 0.1)
			if level < Levels-1 {
				wood.beam(r, d.at(here, side, 0.1), d.at(next, side, railHeight-0.1), 0.05, 0.09)
				wood.beam(r, d.at(here, side, railHeight-0.1), d.at(next, side, 0.1), 0.06, 0.09)
			}
		}
	}
	planks := d.pieces(plankWidth, mostSpans*20)
	gap := float32(0.02)
	if level > 0 {
		planks, gap = bays, 0
	}
	for i := range planks {
		along, reach := mul(d.length(), share(2*i+1, 2*planks)), d.half+r.between(0.1, 0.16)
		from, to := d.at(along, -reach, -plankThickness/2), d.at(along, reach, -plankThickness/2)
		run := d.centre(mul(d.length(), share(i+1, planks))).sub(d.centre(mul(d.length(), share(i, planks))))
		wood.timber(r, from, to, to.sub(from).cross(run).unit(), run.length()-gap, plankThickness)
	}
	for i := 1; i < spans; i++ {
		d.trestle(&wood, r, post(i*baysInSpan))
	}
	for _, end := range [2]float32{0, d.length()} {
		d.ashlar(&walls, grey(0.85), vec{end - 0.6, -d.half - 0.3, -d.clearance(end) - footing}, vec{end + 0.6, d.half + 0.3, -plankThickness})
	}
	return []Part{wood, walls}
}

// trestle adds two splayed legs under a cap, with a cross of braces for each storey.
func (d *deck) trestle(p *Part, r *rng, distance float32) {
	const top, splay, storey, mostStoreys = -plankThickness - girderDepth - 0.12, 0.1, 3, 12
	depth := d.clearance(distance) + footing
	leg := func(side, down float32) vec {
		return d.at(distance, mul(side, mul(d.half, 0.8)+mul(mul(depth, down), splay)), lerp(top, -depth, down))
	}
	p.beam(r, d.at(distance, -d.half-0.3, top), d.at(distance, d.half+0.3, top), 0.3, 0.24)
	storeys := int(min(depth/storey, mostStoreys))
	for _, side := range [2]float32{-1, 1} {
		foot := leg(side, 1)
		foot[1] = min(foot[1], d.ground(foot)-footing)
		p.beam(r, foot, leg(side, 0), 0.26, 0.26)
		for i := range storeys {
			p.beam(r, leg(side, share(i, storeys)), leg(-side, share(i+1, storeys)), 0.1+mul(side, 0.01), 0.16)
		}
	}
}

// beam adds a timber whose sides are upright.
func (p *Part) beam(r *rng, from, to vec, width, height float32) {
	p.timber(r, from, to, up, width, height)
}

// timber adds a squared timber, with the grain along it, and its top facing about the given way.
func (p *Part) timber(r *rng, from, to, top vec, width, height float32) {
	const tileAlong, tileAcross = 2.5, 0.8 // metres in one repeat of the skin
	half := to.sub(from).scale(0.5)
	along := half.unit()
	top = top.squareTo(along)
	color, shift := r.vary(grey(0.8), 0.07).scale(r.about(1, 0.15)), r.between(0, 1)
	for _, f := range newBlock(from.add(half), [3]vec{half, top.scale(mul(height, 0.5)), along.cross(top).scale(mul(width, 0.5))}) {
		grain := along.squareTo(f.normal)
		var uvs [4][2]float32
		for i, corner := range f.corners {
			corner = corner.sub(from)
			uvs[i] = [2]float32{shift + corner.dot(grain.cross(f.normal))/tileAcross, shift - corner.dot(grain)/tileAlong}
		}
		p.panel([4]vec(f.corners), uvs, color)
	}
}
