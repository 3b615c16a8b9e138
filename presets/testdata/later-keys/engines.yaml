# The keys of a mesh that is a game's level.
version: 1
mesh: {texture_size: 256, surround: true}
