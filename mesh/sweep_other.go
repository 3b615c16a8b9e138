//go:build !amd64 || purego

package mesh

func (f *field) sweep(s *sweep, stride int) fit { return f.sweepSpans(s, stride) }
