//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A point fills a lane, with its column in the lower half and its row in the upper.
DATA lanes<>+0(SB)/8, $0x0000000100000000
DATA lanes<>+8(SB)/8, $0x0000000300000002
DATA lanes<>+16(SB)/8, $0x0000000500000004
DATA lanes<>+24(SB)/8, $0x0000000700000006
GLOBL lanes<>(SB), RODATA|NOPTR, $32

#define EVERY_LANE(name, pair) \
	DATA  name+0(SB)/8, $pair  \
	DATA  name+8(SB)/8, $pair  \
	DATA  name+16(SB)/8, $pair \
	DATA  name+24(SB)/8, $pair \
	GLOBL name(SB), RODATA|NOPTR, $32

EVERY_LANE(allButSign<>, 0x7fffffff7fffffff)
EVERY_LANE(signBit<>, 0x8000000080000000)
EVERY_LANE(negateColumn<>, 0x0001ffff0001ffff)

#define PLACE Y0 // of each lane's sample; within a strip, as seen from the corner a
#define TEMP Y1
#define ERR Y2
#define WORST Y3
#define WORST_PLACE Y4
#define INSIDE_AB Y5
#define INSIDE_BC Y6
#define INSIDE_CA Y7
#define STEP_AB Y8
#define STEP_BC Y9
#define STEP_CA Y10
#define IN_BOX Y11
#define ACROSS Y12
#define BASE Y13
#define PER_ROW Y14
#define STRIDE Y15

// POINT puts a point of the sweep in every lane. Go has just stored its halves one by
// one, and a load of both at once would have to wait for the cache.
#define POINT(field, out) \
	VPBROADCASTW (field+point_x)(AX), out  \
	VPBROADCASTW (field+point_y)(AX), TEMP \
	VPBLENDW     $0xaa, TEMP, out, out

// SWAP exchanges the columns and rows of points.
#define SWAP(v) \
	VPSHUFLW $0xb1, v, v \
	VPSHUFHW $0xb1, v, v

// SIDE gives area(p, q, PLACE), which is negative outside, and what a stride adds to it.
#define SIDE(p, q, inside, step) \
	VPSUBW   q, p, step                     \
	SWAP(step)                              \
	VPSIGNW  negateColumn<>(SB), step, step \
	VPSUBW   p, PLACE, inside               \
	VPMADDWD step, inside, inside           \
	VPMADDWD STRIDE, step, step

// SPREAD leaves in every lane of v what op makes of them all.
#define SPREAD(op, v) \
	VPERM2I128 $1, v, v, TEMP \
	op         TEMP, v, v     \
	VPSHUFD    $0x4e, v, TEMP \
	op         TEMP, v, v     \
	VPSHUFD    $0xb1, v, TEMP \
	op         TEMP, v, v

// func sweepAVX2(s *sweep, first *float32, width, stride int) fit
TEXT ·sweepAVX2(SB), NOSPLIT, $0-40
	MOVQ    s+0(FP), AX
	MOVQ    first+8(FP), SI
	MOVQ    width+16(FP), DX
	MOVQ    stride+24(FP), R8
	IMULQ   R8, DX
	MOVWLZX (sweep_box+box_lo+point_x)(AX), BX // the strip's first column
	MOVWLZX (sweep_box+box_hi+point_x)(AX), R9
	MOVWLZX (sweep_box+box_lo+point_y)(AX), R10
	MOVWLZX (sweep_box+box_hi+point_y)(AX), R11
	SUBL    R10, R11                           // the rows after the first
	SHLL    $16, R10
	ORL     R10, BX
	ORL     R10, R9

	VPBROADCASTD stride+24(FP), STRIDE
	VPSLLD       $16, STRIDE, STRIDE
	VBROADCASTSS sweep_base(AX), BASE
	VBROADCASTSS sweep_perRow(AX), PER_ROW
	VPXOR        WORST, WORST, WORST
	VPXOR        WORST_PLACE, WORST_PLACE, WORST_PLACE

strip:
	VMOVD        BX, X0
	VPBROADCASTD X0, PLACE
	VPADDD       lanes<>(SB), PLACE, PLACE
	POINT(sweep_a, ERR)
	POINT(sweep_b, ACROSS)
	POINT(sweep_c, IN_BOX)
	SIDE(ERR, ACROSS, INSIDE_AB, STEP_AB)
	SIDE(ACROSS, IN_BOX, INSIDE_BC, STEP_BC)
	SIDE(IN_BOX, ERR, INSIDE_CA, STEP_CA)

	// Lanes beyond the box are not loaded, and start too far outside ever to come in.
	VMOVD        R9, X1
	VPBROADCASTD X1, TEMP
	VPCMPGTD     TEMP, PLACE, TEMP
	VPXOR        signBit<>(SB), TEMP, IN_BOX
	VPSLLD       $30, TEMP, TEMP
	VPADDD       TEMP, INSIDE_AB, INSIDE_AB

	VPSUBW       ERR, PLACE, PLACE
	VPSLLD       $16, PLACE, TEMP
	VPSRAD       $16, TEMP, TEMP
	VCVTDQ2PS    TEMP, TEMP
	VBROADCASTSS sweep_perColumn(AX), ACROSS
	VMULPS       TEMP, ACROSS, ACROSS
	MOVQ         SI, DI
	MOVL         R11, CX

row:
	VMASKMOVPS (DI), IN_BOX, ERR
	VSUBPS     BASE, ERR, ERR
	VSUBPS     ACROSS, ERR, ERR
	VPSRAD     $16, PLACE, TEMP
	VCVTDQ2PS  TEMP, TEMP
	VMULPS     TEMP, PER_ROW, TEMP
	VSUBPS     TEMP, ERR, ERR
	VPAND      allButSign<>(SB), ERR, ERR

	// A sample outside takes the sign bit, and so compares below every error.
	VPOR      INSIDE_AB, INSIDE_BC, TEMP
	VPOR      INSIDE_CA, TEMP, TEMP
	VPAND     signBit<>(SB), TEMP, TEMP
	VPOR      TEMP, ERR, ERR
	VPCMPGTD  WORST, ERR, TEMP
	VPMAXSD   ERR, WORST, WORST
	VPBLENDVB TEMP, PLACE, WORST_PLACE, WORST_PLACE

	VPADDD STEP_AB, INSIDE_AB, INSIDE_AB
	VPADDD STEP_BC, INSIDE_BC, INSIDE_BC
	VPADDD STEP_CA, INSIDE_CA, INSIDE_CA
	VPADDD STRIDE, PLACE, PLACE
	LEAQ   (DI)(DX*4), DI
	SUBL   R8, CX
	JGE    row

	ADDQ $32, SI
	ADDL $8, BX
	CMPL BX, R9
	JLE  strip

	// Of the lanes with the largest error, take the least column, and then the least row.
	VMOVDQA  WORST, ERR
	SPREAD(VPMAXSD, ERR)
	VMOVSS   X2, ret_err+36(FP)
	POINT(sweep_a, PLACE)
	VPADDW   PLACE, WORST_PLACE, WORST_PLACE
	SWAP(WORST_PLACE)
	VPCMPGTD WORST, ERR, TEMP
	VPOR     TEMP, WORST_PLACE, WORST_PLACE
	SPREAD(VPMINUD, WORST_PLACE)
	VPEXTRW  $1, X4, ret_worst_x+32(FP)
	VPEXTRW  $0, X4, ret_worst_y+34(FP)
	VZEROUPPER
	RET
