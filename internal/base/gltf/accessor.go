package gltf

import (
	"errors"
	"fmt"
	"math"
)

// The components in each type of element, and the bytes in each type of component.
var (
	widths = map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4}
	sizes  = map[int]int{Byte: 1, UnsignedByte: 1, Short: 2, UnsignedShort: 2, UnsignedInt: 4, Float: 4}
)

// mostStride is the specification's limit.
const mostStride = 252

// An Array is an accessor whose range has been checked. Opening one allocates nothing for its elements.
type Array struct {
	*Accessor
	// Width is the number of components in an element.
	Width        int
	data         []byte
	size, stride int
	// places and patches are the indices and values of a sparse accessor.
	places, patches *Array
}

// Array opens an accessor.
func (f *File) Array(index int) (*Array, error) {
	accessor, err := At(f.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	a, err := f.open(*accessor)
	if sparse := accessor.Sparse; err == nil && sparse != nil {
		err = f.openSparse(a, *sparse)
	}
	if err != nil {
		return nil, fmt.Errorf("accessor %d: %w", index, err)
	}
	return a, nil
}

func (f *File) openSparse(a *Array, s Sparse) (err error) {
	if s.Count > a.Count {
		return errors.New("it replaces more elements than it has")
	}
	s.Indices.Type, s.Indices.Count = "SCALAR", s.Count
	s.Values.Type, s.Values.Count = a.Type, s.Count
	s.Values.ComponentType, s.Values.Normalized = a.ComponentType, a.Normalized
	if a.places, err = f.open(s.Indices); err == nil {
		a.patches, err = f.open(s.Values)
	}
	return err
}

func (f *File) open(accessor Accessor) (*Array, error) {
	a := &Array{Accessor: &accessor, Width: widths[accessor.Type], size: sizes[accessor.ComponentType]}
	switch {
	case a.Width == 0 || a.size == 0:
		return nil, fmt.Errorf("a mesh cannot use the type %.20q with component type %d", a.Type, a.ComponentType)
	case a.Count < 1 || a.Count > math.MaxInt32:
		return nil, fmt.Errorf("its count is %d", a.Count)
	case a.BufferView == nil:
		a.data = make([]byte, a.Width*a.size) // with no stride, every element is these zeros
		return a, nil
	}
	data, stride, err := f.view(*a.BufferView)
	if err != nil {
		return nil, err
	}
	element := a.Width * a.size
	if a.stride = stride; stride == 0 {
		a.stride = element
	}
	if a.stride < element || a.stride > mostStride {
		return nil, fmt.Errorf("its stride is %d bytes, for elements of %d", stride, element)
	}
	if a.ByteOffset < 0 || int64(a.Count-1)*int64(a.stride)+int64(element) > int64(len(data))-a.ByteOffset {
		return nil, fmt.Errorf("its %d elements run past the end of buffer view %d", a.Count, *a.BufferView)
	}
	a.data = data[a.ByteOffset:]
	return a, nil
}

// Each passes visit every element, and then those that a sparse accessor replaces. Components
// past the width are 0.
func (a *Array) Each(visit func(i int, element [4]float64)) error {
	for i := range a.Count {
		visit(i, a.element(i))
	}
	for i := 0; a.places != nil && i < a.places.Count; i++ {
		place := a.places.element(i)[0]
		if !(place >= 0 && place < float64(a.Count)) {
			return fmt.Errorf("a sparse accessor replaces element %g of %d", place, a.Count)
		}
		visit(int(place), a.patches.element(i))
	}
	return nil
}

func (a *Array) element(i int) (element [4]float64) {
	for k := range a.Width {
		b := a.data[i*a.stride+k*a.size:]
		var v, greatest float64
		switch a.ComponentType {
		case Byte:
			v, greatest = float64(int8(b[0])), math.MaxInt8
		case UnsignedByte:
			v, greatest = float64(b[0]), math.MaxUint8
		case Short:
			v, greatest = float64(int16(le.Uint16(b))), math.MaxInt16
		case UnsignedShort:
			v, greatest = float64(le.Uint16(b)), math.MaxUint16
		case UnsignedInt:
			v, greatest = float64(le.Uint32(b)), math.MaxUint32
		default:
			v = float64(math.Float32frombits(le.Uint32(b)))
		}
		if a.Normalized && a.ComponentType != Float {
			v = max(v/greatest, -1)
		}
		element[k] = v
	}
	return element
}
