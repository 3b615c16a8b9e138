//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A point fills a lane, with its column in the lower half and its row in the upper.
DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

DATA constants<>+0(SB)/4, $0x7fffffff
DATA constants<>+4(SB)/4, $0x0001ffff
DATA constants<>+8(SB)/4, $8
GLOBL constants<>(SB), RODATA|NOPTR, $12

#define ALL_BUT_SIGN constants<>+0(SB)
#define NEGATE_COLUMN constants<>+4(SB)
#define EIGHT_COLUMNS constants<>+8(SB)

// These live across the inner loop.
#define PLACE Y0
#define TEMP Y1
#define ERR Y2
#define WORST Y3
#define WORST_PLACE Y4
#define INSIDE_AB Y5
#define INSIDE_BC Y6
#define INSIDE_CA Y7
#define IN_BOX Y8
#define ACROSS Y9
#define DOWN Y10
#define BASE Y11
#define PER_ROW Y12
#define MAGNITUDE Y13
#define STRIDE Y14
#define STRIDE_PLACE Y15

// These are in the frame: what a row adds to each side's area, and each side's normal.
#define STEP_AB 0(SP)
#define STEP_BC 32(SP)
#define STEP_CA 64(SP)
#define NORMAL_AB 96(SP)
#define NORMAL_BC 128(SP)
#define NORMAL_CA 160(SP)
#define TOP 192(SP)

// SWAP exchanges the columns and rows of points.
#define SWAP(in, out) \
	VPSHUFLW $0xb1, in, out \
	VPSHUFHW $0xb1, out, out

// SIDE prepares the side from p to q. The product of its normal and r-p is area(p, q, r).
#define SIDE(p, q, normal, step) \
	VPSUBW   q, p, TEMP               \
	SWAP(TEMP, TEMP)                  \
	VPSIGNW  ERR, TEMP, TEMP          \
	VMOVDQU  TEMP, normal             \
	VPMADDWD STRIDE_PLACE, TEMP, TEMP \
	VMOVDQU  TEMP, step

// INSIDE gives the area between a side and each place, which is negative outside.
#define INSIDE(corner, normal, out) \
	VPBROADCASTD corner(AX), out \
	VPSUBW       out, PLACE, out \
	VPMADDWD     normal, out, out

// SPREAD leaves in every lane of v what op makes of them all.
#define SPREAD(op, v) \
	VPERM2I128 $1, v, v, TEMP \
	op         TEMP, v, v     \
	VPSHUFD    $0x4e, v, TEMP \
	op         TEMP, v, v     \
	VPSHUFD    $0xb1, v, TEMP \
	op         TEMP, v, v

// func sweepAVX2(s *sweep, first *float32, width, stride int) fit
TEXT ·sweepAVX2(SB), NOSPLIT, $224-40
	MOVQ    s+0(FP), AX
	MOVQ    first+8(FP), SI
	MOVQ    width+16(FP), DX
	MOVQ    stride+24(FP), R8
	IMULQ   R8, DX
	MOVWLSX (sweep_box+box_hi+point_x)(AX), R9
	MOVWLSX (sweep_box+box_lo+point_x)(AX), CX
	SUBL    CX, R9                             // the columns after the first
	MOVWLSX (sweep_box+box_hi+point_y)(AX), R10
	MOVWLSX (sweep_box+box_lo+point_y)(AX), CX
	SUBL    CX, R10                            // the rows after the first

	VPBROADCASTD stride+24(FP), STRIDE
	VPSLLD       $16, STRIDE, STRIDE_PLACE
	VCVTDQ2PS    STRIDE, STRIDE
	VPBROADCASTD ALL_BUT_SIGN, MAGNITUDE
	VBROADCASTSS sweep_base(AX), BASE
	VBROADCASTSS sweep_perRow(AX), PER_ROW
	VPBROADCASTD NEGATE_COLUMN, ERR
	VPBROADCASTD sweep_a(AX), Y5
	VPBROADCASTD sweep_b(AX), Y6
	VPBROADCASTD sweep_c(AX), Y7
	SIDE(Y5, Y6, NORMAL_AB, STEP_AB)
	SIDE(Y6, Y7, NORMAL_BC, STEP_BC)
	SIDE(Y7, Y5, NORMAL_CA, STEP_CA)
	VPBROADCASTD (sweep_box+box_lo)(AX), PLACE
	VPADDD       lanes<>(SB), PLACE, PLACE
	VPXOR        WORST, WORST, WORST
	VPXOR        WORST_PLACE, WORST_PLACE, WORST_PLACE

strip:
	VMOVDQU PLACE, TOP
	INSIDE(sweep_a, NORMAL_AB, INSIDE_AB)
	INSIDE(sweep_b, NORMAL_BC, INSIDE_BC)
	INSIDE(sweep_c, NORMAL_CA, INSIDE_CA)

	// Lanes beyond the box are not loaded, and start too far outside ever to come in.
	VMOVD        R9, X1
	VPBROADCASTD X1, TEMP
	VPSUBD       lanes<>(SB), TEMP, TEMP
	VPSRAD       $31, TEMP, TEMP
	VPCMPEQD     ERR, ERR, ERR
	VPXOR        ERR, TEMP, IN_BOX
	VPSLLD       $30, TEMP, TEMP
	VPADDD       TEMP, INSIDE_AB, INSIDE_AB

	VPBROADCASTD sweep_a(AX), TEMP
	VPSUBW       TEMP, PLACE, TEMP
	VPSRAD       $16, TEMP, DOWN
	VCVTDQ2PS    DOWN, DOWN
	VPSLLD       $16, TEMP, TEMP
	VPSRAD       $16, TEMP, TEMP
	VCVTDQ2PS    TEMP, TEMP
	VBROADCASTSS sweep_perColumn(AX), ACROSS
	VMULPS       TEMP, ACROSS, ACROSS
	MOVQ         SI, DI
	MOVL         R10, CX

row:
	VMASKMOVPS (DI), IN_BOX, ERR
	VSUBPS     BASE, ERR, ERR
	VSUBPS     ACROSS, ERR, ERR
	VMULPS     DOWN, PER_ROW, TEMP
	VSUBPS     TEMP, ERR, ERR
	VPAND      MAGNITUDE, ERR, ERR

	// A sample outside takes the sign bit, and so compares below every error.
	VPOR      INSIDE_AB, INSIDE_BC, TEMP
	VPOR      INSIDE_CA, TEMP, TEMP
	VPANDN    TEMP, MAGNITUDE, TEMP
	VPOR      TEMP, ERR, ERR
	VPCMPGTD  WORST, ERR, TEMP
	VPMAXSD   ERR, WORST, WORST
	VPBLENDVB TEMP, PLACE, WORST_PLACE, WORST_PLACE

	VPADDD STEP_AB, INSIDE_AB, INSIDE_AB
	VPADDD STEP_BC, INSIDE_BC, INSIDE_BC
	VPADDD STEP_CA, INSIDE_CA, INSIDE_CA
	VPADDD STRIDE_PLACE, PLACE, PLACE
	VADDPS STRIDE, DOWN, DOWN
	LEAQ   (DI)(DX*4), DI
	SUBL   R8, CX
	JGE    row

	VPBROADCASTD EIGHT_COLUMNS, PLACE
	VPADDD       TOP, PLACE, PLACE
	ADDQ         $32, SI
	SUBL         $8, R9
	JGE          strip

	// Of the lanes with the largest error, take the least column, and then the least row.
	VMOVDQA  WORST, ERR
	SPREAD(VPMAXSD, ERR)
	SWAP(WORST_PLACE, WORST_PLACE)
	VPCMPGTD WORST, ERR, TEMP
	VPOR     TEMP, WORST_PLACE, WORST_PLACE
	SPREAD(VPMINUD, WORST_PLACE)
	VMOVD    X4, CX
	VMOVD    X2, ret_err+36(FP)
	MOVW     CX, ret_worst_y+34(FP)
	SHRL     $16, CX
	MOVW     CX, ret_worst_x+32(FP)
	VZEROUPPER
	RET
