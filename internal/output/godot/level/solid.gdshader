// Bark, stone and timber.
shader_type spatial;

#include "model.gdshaderinc"
