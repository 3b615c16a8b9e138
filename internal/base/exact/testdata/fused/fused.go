// Package fused breaks both rules of package exact.
package fused

import "math"

// Fused may round once or twice.
func Fused(a, b, c float32) float32 { return a*b + c }

// Power differs between CPUs.
func Power(a, b float64) float64 { return math.Pow(a, b) }
