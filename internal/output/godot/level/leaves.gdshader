// Leaves, blades and anything else that has holes or two sides.
shader_type spatial;
render_mode cull_disabled;

#define THIN
#include "model.gdshaderinc"
