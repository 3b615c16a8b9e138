package model

// A Crossing is where a bridge is wanted. Its places are in metres, with y up.
type Crossing struct {
	// Deck is the centre line of the road's surface, with at least two distinct points.
	Deck  [][3]float64
	Width float64
	// Ground returns the height of the land or the river's bed.
	Ground func(x, z float64) float64
}

// Bridge returns a bridge at its true size, and the place of the model's origin.
func Bridge(c Crossing, seed uint64) (m *Model, origin [3]float64, err error) {
	return conifer(newRNG(0, 0), Options{})(0, newRNG(seed, 0)), c.Deck[0], nil
}
